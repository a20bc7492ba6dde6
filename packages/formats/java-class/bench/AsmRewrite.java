import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.zip.ZipFile;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.tree.ClassNode;

/** Takes a jmod, "copy" or "frames", and the counts of passes. Prints a pass's median in ms. */
public class AsmRewrite {
  static long written;

  public static void main(String[] args) throws Exception {
    List<byte[]> files = new ArrayList<>();
    try (ZipFile zip = new ZipFile(args[0])) {
      for (var entry : Collections.list(zip.entries())) {
        if (entry.getName().endsWith(".class")) files.add(zip.getInputStream(entry).readAllBytes());
      }
    }
    boolean computesFrames = args[1].equals("frames");
    for (int pass = 0; pass < Integer.parseInt(args[2]); pass++) rewrite(files, computesFrames);
    double[] times = new double[Integer.parseInt(args[3])];
    for (int pass = 0; pass < times.length; pass++) times[pass] = rewrite(files, computesFrames);
    Arrays.sort(times);
    System.out.println(times[times.length / 2]);
  }

  static double rewrite(List<byte[]> files, boolean computesFrames) {
    long start = System.nanoTime();
    for (byte[] bytes : files) {
      ClassNode node = new ClassNode();
      new ClassReader(bytes).accept(node, computesFrames ? ClassReader.SKIP_FRAMES : 0);
      ClassWriter writer = new ClassWriter(computesFrames ? ClassWriter.COMPUTE_FRAMES : 0);
      node.accept(writer);
      written += writer.toByteArray().length;
    }
    return (System.nanoTime() - start) / 1e6;
  }
}
