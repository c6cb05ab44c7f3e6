module ledger {
  exports ledger;
}
