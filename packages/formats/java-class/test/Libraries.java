import java.io.File;
import java.util.jar.JarFile;
import moved.guava.base.*;
import moved.guava.cache.CacheBuilder;
import moved.guava.collect.*;
import moved.guava.eventbus.*;
import moved.guava.hash.Hashing;
import moved.guava.net.InternetDomainName;
import moved.guava.reflect.TypeToken;
import moved.lang.*;
import moved.lang.tuple.Pair;

/** Has the JVM verify each class of a relocated Guava and Commons Lang, and then uses them. */
public class Libraries {
  @Subscribe
  public void hear(String event) {
    System.out.println(event);
  }

  public static void main(String[] args) throws Exception {
    int count = 0;
    for (String jar : System.getProperty("java.class.path").split(File.pathSeparator)) {
      for (var entry : new JarFile(jar).stream().filter(each -> each.getName().endsWith(".class")).toList()) {
        String name = entry.getName().replaceAll("\\.class$", "").replace('/', '.');
        Class<?> type = Class.forName(name, false, ClassLoader.getSystemClassLoader());
        for (var method : type.getDeclaredMethods()) method.toGenericString();
        count++;
      }
    }
    System.out.println(count);

    System.out.println(new TypeToken<ImmutableList<Multiset<String>>>() {});
    System.out.println(CacheBuilder.newBuilder().build().get(1, () -> ImmutableMap.of(1, 2)));
    System.out.println(Hashing.crc32().hashBytes("a".getBytes()).padToLong());
    System.out.println(InternetDomainName.from("a.example.co.uk").publicSuffix());
    EventBus bus = new EventBus();
    bus.register(new Libraries());
    bus.post("heard");
    // It loads its finalizer by a name in a string, and checks another name.
    new FinalizableReferenceQueue().close();
    System.out.println(SerializationUtils.clone(Pair.of(StringUtils.capitalize("a"), 1)));
  }
}
