package old.pkg;

import java.io.*;
import java.lang.annotation.*;
import java.util.*;
import old.pkg.spi.Greeter;

/** Prints what the JVM and reflection make of each place that holds a class's name. */
@Main.Note(type = Main.Box[].class, more = @Main.Mark)
public class Main {
  public enum Colour { RED }

  @Retention(RetentionPolicy.RUNTIME)
  @Target({ElementType.TYPE_USE, ElementType.PARAMETER, ElementType.RECORD_COMPONENT})
  @interface Mark {}

  @Retention(RetentionPolicy.RUNTIME)
  @interface Note {
    Class<?> type();

    Mark[] more();

    Colour colour() default Colour.RED;
  }

  sealed interface Shape permits Square {}

  record Square(@Mark List<Colour> colours, Colour edge) implements Shape {}

  static class Trouble extends Exception {}

  static class Box<T extends Shape> {
    class Lid<U> {}
  }

  interface Painter extends Serializable {
    Square paint(Colour colour);
  }

  private static Box<Square>.Lid<? super @Mark Colour[]> lid;

  static Shape pick(@Mark Colour favourite) throws Trouble {
    class Local {}
    System.out.println(Local.class.getEnclosingMethod() + " " + Local.class.getSimpleName());
    List<Colour[][]> unusualVariable = Collections.singletonList(new Colour[1][1]);
    Shape shape = unusualVariable.isEmpty() ? null : new Square(List.of(), favourite);
    if (favourite == null) throw new Trouble();
    return shape;
  }

  public static void main(String[] args) throws Exception {
    Note note = Main.class.getAnnotation(Note.class);
    System.out.println(note.type() + " " + note.more()[0] + " " + note.colour().getClass());
    System.out.println(Main.class.getDeclaredField("lid").getAnnotatedType());
    System.out.println(Box.class.getTypeParameters()[0].getBounds()[0] + " " + Box.class.getNestHost());
    System.out.println(Shape.class.getPermittedSubclasses()[0]);
    System.out.println(Square.class.getRecordComponents()[0].getGenericType());
    System.out.println(pick(old.pkgs.Neighbour.colour()) + " " + old.pkgs.Neighbour.INLINED);
    try {
      pick(null);
    } catch (Trouble trouble) {
      System.out.println(trouble);
    }

    Painter painter = colour -> new Square(List.of(colour), colour);
    var stored = new ByteArrayOutputStream();
    new ObjectOutputStream(stored).writeObject(painter);
    var input = new ObjectInputStream(new ByteArrayInputStream(stored.toByteArray()));
    System.out.println(((Painter) input.readObject()).paint(Colour.RED));
    System.out.println(ServiceLoader.load(Greeter.class).findFirst().get().greet());
    System.out.println(new String(Main.class.getResourceAsStream("note.txt").readAllBytes()));
    if (args.length == 0) return;

    System.out.println(Class.forName("old.pkg.Main$Box") + " " + Class.forName("[Lold.pkg.Main;"));
    System.out.println(Class.forName("old.pkg." + args[0]));
    System.out.println(Main.class.getResource("/old/pkg/note.txt") != null);
    System.out.println(ResourceBundle.getBundle("old.pkg.words", Locale.GERMAN).getString("yes"));
  }
}
