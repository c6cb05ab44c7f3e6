package post;

import jakarta.persistence.Basic;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;

@Entity
public class Account {
  @Id private long id;

  @Basic(fetch = FetchType.LAZY)
  private int discount = 2;

  private int billed;

  /** With no items, the lazy field is not read. */
  public int bill(Tariff tariff, int items) {
    int sum = 0;
    for (int item = 0; item < items; item++) {
      sum += tariff.price(item) - discount;
    }
    billed = sum;
    return sum;
  }
}
