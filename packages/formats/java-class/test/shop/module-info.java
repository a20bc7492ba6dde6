module shop {
  exports old.pkg;
  opens old.pkg.spi;
  uses old.pkg.spi.Greeter;
  provides old.pkg.spi.Greeter with old.pkg.spi.Greeter.Polite;
}
