import java.io.DataInputStream;

/** Loads and verifies each class on standard input, and prints whether the JVM accepts it. */
public class Load extends ClassLoader {
    public static void main(String[] args) throws Exception {
        DataInputStream input = new DataInputStream(System.in);
        StringBuilder verdicts = new StringBuilder();
        for (int count = input.readInt(); count > 0; count--) {
            byte[] bytes = input.readNBytes(input.readInt());
            try {
                // Asking for the fields links the class, which verifies it.
                new Load().defineClass(null, bytes, 0, bytes.length).getDeclaredFields();
                verdicts.append('y');
            } catch (LinkageError error) {
                verdicts.append('n');
            }
        }
        System.out.print(verdicts);
    }
}
