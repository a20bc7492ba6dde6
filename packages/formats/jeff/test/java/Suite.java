import junit.extensions.RepeatedTest;
import junit.framework.Test;
import junit.framework.TestCase;
import junit.framework.TestSuite;

public class Suite extends TestCase {
  public static Test suite() {
    return new RepeatedTest(new TestSuite(Suite.class), 2);
  }

  public void testPasses() {
    assertEquals(0.3, 0.1 + 0.2, 1e-9);
  }

  public void testFails() {
    assertEquals("one fish", "one dish");
  }

  public void testThrows() {
    throw new IllegalStateException("on purpose");
  }
}
