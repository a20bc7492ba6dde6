import java.lang.annotation.*;
import java.util.*;
import java.util.function.*;

@Target(ElementType.TYPE_USE)
@interface Use {
  int value();
}

public class Rich<@Use(1) T extends @Use(2) Number> extends @Use(3) Object {
  @Retention(RetentionPolicy.RUNTIME)
  @interface Note {
    long[] sizes() default {1L << 40};

    Class<?> type() default int[].class;

    ElementType where() default ElementType.FIELD;
  }

  sealed interface Shape permits Square {}

  record Square(@Note(sizes = {}) int side) implements Shape {}

  Map<String, @Use(4) int[]> table;

  static int pick(@Note final String word) throws @Use(5) Exception {
    switch (word.length()) {
      case 1: return 10;
      case 2: return 20;
      case 3: return 30;
      default: throw new @Use(6) Exception((@Use(7) String) (Object) word);
    }
  }

  public static void main(String[] args) {
    @Use(8) IntFunction<Shape> make = Square::new;
    for (String word : List.of("a", "abc", "long")) {
      try {
        System.out.println(make.apply(pick(word)));
      } catch (Exception error) {
        System.out.println(error.getMessage() + " at " + error.getStackTrace()[0].getLineNumber());
      }
    }
  }
}
