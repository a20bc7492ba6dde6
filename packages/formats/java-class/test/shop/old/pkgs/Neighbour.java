package old.pkgs;

/** Its package's name starts as that of the one which moves. */
public class Neighbour {
  public static final int INLINED = 7;

  public static old.pkg.Main.Colour colour() {
    return old.pkg.Main.Colour.RED;
  }
}
