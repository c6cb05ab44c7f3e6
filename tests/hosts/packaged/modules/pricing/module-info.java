module pricing {
  exports pricing;
}
