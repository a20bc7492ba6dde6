import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;

/** Prints the result of each construct that the translation changes. */
public class Tour {
  static final int INT = 100000;
  static final long LONG = 0x0102030405060708L;
  static final float FLOAT = -0.0f;
  static final double DOUBLE = Math.PI;
  static final char CHAR = '\uffff';
  static final boolean BOOLEAN = true;
  static final String TEXT = "nul \0, \u00e9, \u20ac, \ud83d\ude00";
  static int counter;

  static {
    do counter++; while (counter < 3);
  }

  private int secret = 7;
  final byte instanceConstant = -3;

  @Retention(RetentionPolicy.RUNTIME)
  @interface Mark {
    String value() default "plain";
  }

  interface Shape extends Comparable<Shape> {
    long SIDES = 4;

    double area();
  }

  enum Colour {
    RED,
    GREEN {
      @Override
      public String toString() {
        return "green";
      }
    }
  }

  @Mark
  class Square implements Shape {
    public double area() {
      return secret++ * 1.5;
    }

    public int compareTo(Shape other) {
      return Double.compare(area(), other.area());
    }
  }

  static class Lazy {
    static {
      print("Lazy is initialized");
    }
  }

  static void print(Object... values) {
    System.out.println(Arrays.deepToString(values));
  }

  static String switches(int key) {
    String result = "";
    switch (key) { case -1: result += "a"; case 0: result += "b"; break; case 1: result += "c"; }
    switch (key) { case 32767: result += "d"; break; case 32768: result += "e"; case 32769: result += "f"; }
    switch (key) { case -32768: result += "g"; break; case 1000: result += "h"; }
    switch (key) { case Integer.MIN_VALUE: result += "i"; break; case 1: result += "j"; }
    switch (key) { default: result += "k"; }
    switch (result) { case "Aa": case "BB": return "?"; case "k": return "none"; }
    return result;
  }

  static synchronized int exceptions(int divisor) throws java.io.IOException {
    try {
      synchronized (Tour.class) {
        return divisor < 0 ? (Integer) (Object) "" : 10 / divisor;
      }
    } catch (ArithmeticException | ClassCastException error) {
      print(error.getClass());
      return -1;
    } finally {
      counter += 1000;
    }
  }

  static native void missing();

  static strictfp void arrays(int n) {
    print(new boolean[] {true, false}, new byte[] {-128, 127}, new short[] {-32768, 300});
    print(new char[] {'a', 0, '\u20ac'}, new char[] {'\ud83d', '\ude00'}, new int[] {-1, 6, INT});
    print(new long[] {0, 1, LONG}, new float[] {2, FLOAT, Float.NaN}, new double[] {1, -0.0, DOUBLE});
    print(new int[] {1, n}, new int[][] {{1}, {}}, new long[2][1][], new String[1][2]);
    print(new int[n > 0 ? 1 : 2], new int[] {4, 5}.clone(), (Object) new int[0] instanceof int[][]);
    for (int round = 0; round < 2; round++) print(new int[] {1}[0]++);
  }

  public static void main(String[] args) throws Exception {
    for (String name : "INT LONG FLOAT DOUBLE CHAR BOOLEAN TEXT counter".split(" ")) {
      print(Tour.class.getDeclaredField(name).get(null));
    }
    print(Shape.class.getField("SIDES").get(null), new Tour().instanceConstant);
    int[] keys = {-1, 0, 1, 2, 1000, 32767, 32768, 32769, -32768, Integer.MIN_VALUE};
    for (int key : keys) print(switches(key));
    print(exceptions(2), exceptions(0), exceptions(-1), counter);
    arrays(1);
    try {
      missing();
    } catch (UnsatisfiedLinkError error) {
      print("not linked");
    }

    Shape shape = new Tour().new Square();
    Comparable<Shape> comparable = shape;
    print(shape.area(), comparable.compareTo(shape), Lazy.class, int[][].class, int.class);
    print(Colour.valueOf("GREEN"), EnumSet.allOf(Colour.class), Colour.class.isEnum());
    if (args.length > 0) return;

    List<String> list = new ArrayList<String>() {};
    print(list.getClass().getGenericSuperclass(), list.getClass().getEnclosingMethod());
    print(Square.class.getSimpleName(), Square.class.getDeclaringClass());
    print(Square.class.getAnnotation(Mark.class).value(), list.getClass().isAnonymousClass());
    print(Tour.class.getDeclaredMethod("exceptions", int.class));
    print(Tour.class.getDeclaredMethod("print", Object[].class).isVarArgs());
  }
}
