import java.io.DataInputStream;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Verifies sets of classes from standard input. The classes of a set see each other before those of
 * the JDK, where one with no bytes is looked for. It prints a line for each class: "ok", or why the
 * JVM refuses it.
 */
public class Link extends ClassLoader {
    private final Map<String, byte[]> classes = new LinkedHashMap<>();

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        byte[] bytes = classes.get(name);
        if (bytes == null || bytes.length == 0) return super.loadClass(name, resolve);
        Class<?> loaded = findLoadedClass(name);
        return loaded != null ? loaded : defineClass(name, bytes, 0, bytes.length);
    }

    private String judge(String name) {
        try {
            // Asking for the public fields links the class, which verifies it.
            loadClass(name).getFields();
            return "ok";
        } catch (LinkageError | ClassNotFoundException error) {
            return error.toString().replaceAll("(?s)Current Frame.*", "").replaceAll("\\s+", " ");
        }
    }

    public static void main(String[] args) throws Exception {
        DataInputStream input = new DataInputStream(System.in);
        StringBuilder verdicts = new StringBuilder();
        for (int sets = input.readInt(); sets > 0; sets--) {
            Link loader = new Link();
            for (int count = input.readInt(); count > 0; count--) {
                String name = new String(input.readNBytes(input.readInt()), "UTF-8");
                loader.classes.put(name.replace('/', '.'), input.readNBytes(input.readInt()));
            }
            for (String name : loader.classes.keySet()) {
                verdicts.append(loader.judge(name)).append('\n');
            }
        }
        System.out.print(verdicts);
    }
}
