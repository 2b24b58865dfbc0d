module example {
  requires dev.ringway.store;
}
