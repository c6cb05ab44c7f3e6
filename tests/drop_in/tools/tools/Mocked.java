package tools;

import static org.mockito.ArgumentMatchers.any;
import static org.mockito.ArgumentMatchers.anyInt;
import static org.mockito.Mockito.doReturn;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.mockStatic;
import static org.mockito.Mockito.mockingDetails;
import static org.mockito.Mockito.spy;
import static org.mockito.Mockito.when;

import org.mockito.MockedStatic;
import post.Account;
import post.Counter;
import post.Round;
import post.Tariff;

/** An inline mock has the very class that the guards test for. */
public class Mocked {
  private static final int TURNS = 6;

  public static void main(String[] args) {
    Round.main(args);
    Tariff[] tariffs = Round.tariffs();

    Tariff letter = mock(Tariff.Letter.class);
    when(letter.price(anyInt())).thenReturn(1000);
    System.out.println("mock single: " + new Counter().single(new Tariff[] {letter}, 0));
    report("mock", Round.over(TURNS, letter), letter);

    Counter counter = spy(new Counter());
    doReturn(-1).when(counter).quote(tariffs[1], 1);
    System.out.println("spy stubbed: " + counter.quote(tariffs[1], 1));
    report("spy", Round.over(counter, new Account(), TURNS, tariffs), counter);

    try (MockedStatic<Counter> statics = mockStatic(Counter.class)) {
      statics.when(() -> Counter.total(any(), anyInt())).thenReturn(7);
      System.out.println("static-stub total: " + Counter.total(tariffs[0], 1));
      System.out.println("static-stub round: " + Round.over(TURNS, tariffs));
      statics.when(() -> Counter.total(any(), anyInt())).thenCallRealMethod();
      System.out.println("static-real total: " + Counter.total(tariffs[0], 1));
    }
  }

  private static void report(String kind, long sum, Object mock) {
    System.out.println(kind + " round: " + sum);
    System.out.println(kind + " calls: " + mockingDetails(mock).getInvocations().size());
  }
}
