/** Each line that has code ends with how often it runs. */
public class Counted { // 0
    static int steps(int number) {
        int steps = 0; // 3
        while (number != 1) { // 11
            if (number % 2 == 0) // 8
                number /= 2; // 6
            else
                number = 3 * number + 1; // 2
            steps++; // 8
        }
        return steps; // 3
    }

    public static void main(String[] args) {
        for (String word : args) { // 4
            try {
                Number steps = steps(Integer.parseInt(word)); // 4
                Object text = new StringBuilder(steps.intValue() > 1 ? "many" : "few"); // 3
                System.out.println(text); // 3
            } catch (NumberFormatException | ArithmeticException error) { // 1
                System.out.println("none"); // 1
            } // 3
        }
        if (args.length == 0) // 1
            System.out.println("nothing"); // 0
    } // 1
}
