module rates {
  exports rates;
}
