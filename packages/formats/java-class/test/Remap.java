import java.io.*;
import java.util.zip.*;
import org.objectweb.asm.*;
import org.objectweb.asm.commons.*;

/** Remap IN OUT FROM TO: has ASM change the start of class names, and writes the classes alone. */
public class Remap {
  public static void main(String[] args) throws IOException {
    Remapper remapper = new Remapper() {
      public String map(String name) {
        return name.startsWith(args[2]) ? args[3] + name.substring(args[2].length()) : name;
      }
    };
    try (var input = new ZipFile(args[0]); var output = new ZipOutputStream(new FileOutputStream(args[1]))) {
      for (ZipEntry entry : input.stream().filter(each -> each.getName().endsWith(".class")).toList()) {
        ClassWriter writer = new ClassWriter(0);
        new ClassReader(input.getInputStream(entry)).accept(new ClassRemapper(writer, remapper), 0);
        output.putNextEntry(new ZipEntry(remapper.map(entry.getName())));
        output.write(writer.toByteArray());
      }
    }
  }
}
