package old.pkg.spi;

public interface Greeter {
  String greet();

  class Polite implements Greeter {
    public String greet() {
      return "good day";
    }
  }
}
