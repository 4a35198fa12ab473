// Watches the statements before stated results. See src/snippets/results/claims.ts.

import java.io.*;
import java.lang.reflect.Array;
import java.nio.charset.StandardCharsets;
import java.util.*;
import java.util.concurrent.*;
import java.util.function.Consumer;
import java.util.regex.*;
import java.util.stream.BaseStream;

class Sites {
  /** Snippets have a class loader of their own, so they reach the driver through a property. */
  static final String HELPER = """
      class Octoproof {
        static void tell(Object... message) {
          ((java.util.function.Consumer<Object[]>) System.getProperties().get("octoproof")).accept(message);
        }
        static void enter(int id, Object subject) { tell("enter", id, subject); }
        static void leave(int id, Object subject) { tell("leave", id, subject); }
        static void raised(int id, Throwable error) { tell("raised", id, error); }
        static <T> T value(int id, T value) { tell("value", id, value); return value; }
      }
      """;
  static final Pattern INSERTION = Pattern.compile("/\\*<(watch|value) (\\d+)\\*/.*?/\\*>\\*/");
  static final Object VOID = new Object();
  static final OutputStream OUTPUT = new FileOutputStream(FileDescriptor.out);

  static class Site {
    long remaining;
    List<String> expressions;
    boolean hasValue;
    /** How its subject was shown when it was entered. A statement can run inside itself. */
    final Deque<String> visits = new ArrayDeque<>();
  }

  record Seen(int id, Object value, String shown) {}

  static final Map<Integer, Site> sites = new HashMap<>();
  static final Queue<Seen> seen = new ConcurrentLinkedQueue<>();
  static Object[] evaluated;

  static String start() {
    System.getProperties().put("octoproof", (Consumer<Object[]>) Sites::receive);
    Runtime.getRuntime().addShutdownHook(new Thread(() -> seen.forEach(each -> send(each, ""))));
    return HELPER;
  }

  static void watch(String[] descriptions) {
    sites.clear();
    for (String description : descriptions) {
      List<String> fields = List.of(description.split("\1"));
      var site = new Site();
      site.remaining = Long.parseLong(fields.get(1));
      site.expressions = fields.subList(2, fields.size());
      sites.put(Integer.parseInt(fields.get(0)), site);
    }
  }

  static synchronized void receive(Object[] message) {
    if (message.length == 1) {
      evaluated = message;
      return;
    }
    int id = (int) message[1];
    Object value = message[2];
    Site site = sites.get(id);
    if (site == null) return;
    if (message[0].equals("enter") && --site.remaining >= 0) {
      site.visits.push(show(value));
      mark('<', id);
    } else if (message[0].equals("value") && site.remaining >= 0) {
      site.hasValue = true;
      seen.add(new Seen(id, value, show(value)));
    } else if (message[0].equals("raised")) {
      Driver.send("\"check\":%d,\"raised\":%s".formatted(id, Driver.json(value.toString())));
    } else if (message[0].equals("leave") && !site.visits.isEmpty()) {
      mark('>', id);
      if (!site.visits.pop().equals(show(value))) Driver.send("\"check\":%d,\"changed\":%s".formatted(id, Driver.json(show(value))));
      // What a call printed may be stated as an expression, such as new Point(1, 2).
      if (!site.hasValue && site.expressions.stream().anyMatch(text -> text.matches(".*\\w\\(.*\\)"))) seen.add(new Seen(id, VOID, "void"));
    }
  }

  static void mark(char sign, int id) {
    System.out.flush();
    try {
      OUTPUT.write(("\036\037" + sign + id + "\037").getBytes(StandardCharsets.UTF_8));
    } catch (IOException error) {
      throw new UncheckedIOException(error);
    }
  }

  /** JShell cannot be entered from a running snippet, so stated values are evaluated after it. */
  static void report() {
    var values = new HashMap<String, Object[]>();
    for (Seen each; (each = seen.poll()) != null; ) {
      var stated = new StringJoiner(",");
      List<String> expressions = sites.get(each.id()).expressions;
      for (String text : expressions.contains(each.shown()) ? List.<String>of() : expressions) {
        Object[] value = values.computeIfAbsent(text, Sites::evaluate);
        stated.add(value.length == 1 ? compare(each, value[0]) : "null");
      }
      send(each, stated.toString());
    }
  }

  static String compare(Seen seen, Object stated) {
    // If the value has changed since, only its text can be trusted.
    boolean equal = show(seen.value()).equals(seen.shown()) && Objects.deepEquals(seen.value(), stated);
    boolean isUnordered = isUnordered(seen.value()) || isUnordered(stated);
    boolean alike = isUnordered || seen.shown().replaceAll("@\\w+", "").equals(show(stated).replaceAll("@\\w+", ""));
    return "{\"equal\":%b,\"alike\":%b,\"prints\":[%s]}".formatted(equal, alike, Driver.json(String.valueOf(stated)));
  }

  static boolean isUnordered(Object value) {
    boolean isOrdered = value instanceof SortedSet || value instanceof SortedMap || value instanceof LinkedHashSet || value instanceof LinkedHashMap;
    return (value instanceof Set || value instanceof Map) && !isOrdered;
  }

  static void send(Seen each, String stated) {
    boolean isLazy = each.value() instanceof BaseStream || each.value() instanceof Iterator;
    Driver.send("\"check\":%d,\"shown\":%s,\"isVoid\":%b,\"isLazy\":%b,\"stated\":[%s]"
        .formatted(each.id(), Driver.json(each.shown()), each.value() == VOID, isLazy, stated));
  }

  static Object[] evaluate(String text) {
    evaluated = new Object[0];
    Evaluator.shell.eval("Octoproof.tell(new Object[] {(" + text + "\n)});");
    return evaluated;
  }

  static String show(Object value) {
    if (value instanceof String text) return Driver.json(text);
    if (value instanceof Character character) return "'" + character + "'";
    if (value != null && value.getClass().isArray()) {
      var items = new StringJoiner(", ", "[", "]");
      for (int index = 0; index < Array.getLength(value); index++) items.add(show(Array.get(value, index)));
      return items.toString();
    }
    try {
      return String.valueOf(value);
    } catch (RuntimeException | StackOverflowError error) {
      return value.getClass().getName();
    }
  }

  static String withoutWatches(String source) {
    return INSERTION.matcher(source).replaceAll("");
  }

  /** Takes out the least that may have caused an error: the look at a value, else a watch, else all. */
  static String withoutWatchAt(String source, int offset, boolean isVoid) {
    var near = INSERTION.matcher(source).results().filter(each -> each.start() <= offset).reduce((first, second) -> second);
    String plainer = near.map(each -> source.replaceAll("/\\*<" + each.group(1) + " " + each.group(2) + "\\*/.*?/\\*>\\*/", "")).orElse(withoutWatches(source));
    if (near.isPresent() && !isVoid) Driver.send("\"check\":%s,\"isLazy\":true".formatted(near.get().group(2)));
    return plainer;
  }
}
