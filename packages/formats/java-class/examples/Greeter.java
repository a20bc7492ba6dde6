public class Greeter {
  public static void main(String[] args) {
    System.out.println(args.length > 0 ? args[0] : "Hello");
  }
}
