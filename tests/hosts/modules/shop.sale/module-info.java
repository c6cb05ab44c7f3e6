/** Exports nothing, so the application can name none of its receivers. */
module shop.sale {
  requires shop.api;

  provides shop.api.Discount with
      shop.sale.Voucher,
      shop.sale.Half;
}
