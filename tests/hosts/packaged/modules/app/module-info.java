module app {
  requires ledger;
  requires pricing;
  requires rates;
}
