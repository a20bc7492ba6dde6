public class Primes {
  static final String LABEL = "sum ";

  static int[] first() {
    return new int[] {2, 3, 5, 7, 11};
  }

  public static void main(String[] args) {
    int sum = 0;
    for (int prime : first()) sum += prime;
    System.out.println(LABEL + sum);
  }
}
