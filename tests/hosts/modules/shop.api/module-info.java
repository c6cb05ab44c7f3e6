module shop.api {
  exports shop.api;
}
