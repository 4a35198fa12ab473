// Runs the Java blocks of one session in JShell. See src/snippets/runners/java.ts.

import com.sun.source.util.JavacTask;
import java.io.*;
import java.lang.reflect.Array;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import java.util.*;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.regex.*;
import javax.tools.*;
import jdk.jshell.*;

public class JavaDriver {
  /** Snippets have a class loader of their own, so they reach the driver through a property. */
  static final String PRELUDE = """
      import java.io.*; import java.math.*; import java.nio.file.*; import java.time.*;
      import java.util.*; import java.util.concurrent.*; import java.util.function.*;
      import java.util.regex.*; import java.util.stream.*;
      class Octoproof {
        static void tell(Object... message) {
          ((java.util.function.Consumer<Object[]>) System.getProperties().get("octoproof")).accept(message);
        }
        static <T> T check(int block, int id, T value) { tell(block, id, value, false); return value; }
        static Object checkPrinted(int block, int id, Object value) {
          tell(block, id, value, true);
          return value instanceof char[] ? new String((char[]) value) : value;
        }
      }
      """;
  static final Pattern MAIN = Pattern.compile("\\bstatic\\s+(?:public\\s+)?void\\s+main\\s*\\(");

  record Piece(String source, int line) {}

  record Check(int id, Object value, String shown, String printed) {}

  static class Failure extends Exception {
    final int line;

    Failure(String message, int line) {
      super(message);
      this.line = line;
    }
  }

  static JShell shell;
  static PrintStream events;
  static int block;
  static String[] stated;
  static Object[] evaluated;
  static final Queue<Check> checks = new ConcurrentLinkedQueue<>();
  static volatile Throwable threadError;

  public static void main(String[] paths) throws IOException {
    var requests = new BufferedReader(new FileReader(paths[0], StandardCharsets.UTF_8));
    events = new PrintStream(new FileOutputStream(paths[1]), true, StandardCharsets.UTF_8);
    shell = JShell.builder().executionEngine("local").build();
    System.getProperties().put("octoproof", (Consumer<Object[]>) JavaDriver::receive);
    Thread.setDefaultUncaughtExceptionHandler((thread, error) -> threadError = error);

    for (String line; (line = requests.readLine()) != null; ) {
      String[] request = line.split("\t");
      block = Integer.parseInt(request[1]);
      String code = Files.readString(Path.of(request[2]));
      stated = Files.readString(Path.of(request[3])).split("\0", -1);
      try {
        if (request[0].equals("syntax")) checkSyntax(code);
        else run(request[0].equals("start") ? PRELUDE : code);
        System.out.flush();
        events.println("{\"done\":true}");
      } catch (Failure failure) {
        System.out.flush();
        events.printf("{\"done\":true,\"error\":%s,\"line\":%d}%n", json(failure.getMessage()), failure.line);
      }
    }
  }

  static void receive(Object[] message) {
    if (message.length == 1) evaluated = message;
    else if ((int) message[0] == block) {
      String printed = (boolean) message[3] ? String.valueOf(message[2]) : null;
      checks.add(new Check((int) message[1], message[2], show(message[2]), printed));
    }
  }

  static List<Piece> split(String code) {
    var pieces = new ArrayList<Piece>();
    String rest = code.replaceFirst("(?m)^package [\\w.]+;", "");
    for (int line = 1; !rest.isBlank(); ) {
      var found = shell.sourceCodeAnalysis().analyzeCompletion(rest);
      if (found.completeness() == SourceCodeAnalysis.Completeness.EMPTY) break;
      boolean isWhole = found.completeness().isComplete() && found.remaining().length() < rest.length();
      String remaining = isWhole ? found.remaining() : "";
      String source = rest.substring(0, rest.length() - remaining.length());
      pieces.add(new Piece(source, line));
      line += newlines(source, source.length());
      rest = remaining;
    }
    return pieces;
  }

  static int newlines(String text, long end) {
    return (int) text.chars().limit(Math.max(0, end)).filter(character -> character == '\n').count();
  }

  static void run(String code) throws Failure {
    var pieces = new LinkedHashMap<Snippet, Piece>();
    for (Piece piece : split(code)) evaluate(piece, pieces);
    var mains = new ArrayList<Piece>();
    for (var entry : pieces.entrySet()) {
      // JShell accepts a declaration that uses unknown names, in the hope that they will follow.
      if (entry.getKey() instanceof DeclarationSnippet declared && shell.status(declared).name().startsWith("RECOVERABLE")) {
        String names = String.join(", ", shell.unresolvedDependencies(declared).toList());
        if (names.isEmpty()) throw compileError(declared, entry.getValue());
        throw new Failure("error: cannot find symbol: " + names, firstLine(entry.getValue()));
      }
      if (entry.getKey() instanceof TypeDeclSnippet type && MAIN.matcher(type.source()).find()) {
        mains.add(new Piece(type.name() + ".main(new String[0]);", firstLine(entry.getValue())));
      }
    }
    for (Piece main : mains) evaluate(main, pieces);
    Throwable error = threadError;
    threadError = null;
    if (error != null) throw new Failure(error.toString(), 1);
  }

  static int firstLine(Piece piece) {
    Matcher lead = Pattern.compile("(?:\\s++|//.*+)*+").matcher(piece.source());
    return piece.line() + newlines(piece.source(), lead.lookingAt() ? lead.end() : 0);
  }

  static void evaluate(Piece piece, Map<Snippet, Piece> pieces) throws Failure {
    List<SnippetEvent> results = shell.eval(piece.source());
    sendChecks();
    for (SnippetEvent result : results) {
      if (result.causeSnippet() != null) continue;
      pieces.put(result.snippet(), piece);
      // JShell makes each type public, and a record's constructor then has to be public too.
      var narrow = shell.diagnostics(result.snippet()).filter(JavaDriver::isNarrowConstructor).findFirst();
      if (narrow.isPresent() && !piece.source().startsWith("public ", (int) narrow.get().getStartPosition())) {
        String widened = new StringBuilder(piece.source()).insert((int) narrow.get().getStartPosition(), "public ").toString();
        pieces.remove(result.snippet());
        evaluate(new Piece(widened, piece.line()), pieces);
        return;
      }
      if (result.status() == Snippet.Status.REJECTED) throw compileError(result.snippet(), piece);
      if (result.exception() != null) throw runtimeError(result.exception(), piece, pieces);
    }
  }

  static boolean isNarrowConstructor(Diag error) {
    return error.getMessage(Locale.ENGLISH).contains("stronger access privileges; was public")
        && error.getCode().contains("canonical.constructor");
  }

  static Failure compileError(Snippet snippet, Piece piece) {
    return shell.diagnostics(snippet).filter(Diag::isError).findFirst()
        .map(error -> new Failure("error: " + error.getMessage(Locale.ENGLISH), piece.line() + newlines(piece.source(), error.getPosition())))
        .orElse(new Failure("error: this does not compile", firstLine(piece)));
  }

  static Failure runtimeError(JShellException error, Piece piece, Map<Snippet, Piece> pieces) {
    if (!(error instanceof EvalException thrown)) {
      return new Failure("error: this uses something that is not declared yet", firstLine(piece));
    }
    String text = thrown.getExceptionClassName() + (thrown.getMessage() == null ? "" : ": " + thrown.getMessage());
    for (StackTraceElement frame : thrown.getStackTrace()) {
      for (var entry : pieces.entrySet()) {
        if (("#" + entry.getKey().id()).equals(frame.getFileName()) && entry.getKey() instanceof TypeDeclSnippet) {
          return new Failure(text, entry.getValue().line() + frame.getLineNumber() - 1);
        }
      }
    }
    return new Failure(text, firstLine(piece));
  }

  /** JShell cannot be entered from a running snippet, so stated values are evaluated after it. */
  static void sendChecks() {
    var values = new HashMap<Integer, Object[]>();
    for (Check check; (check = checks.poll()) != null; ) {
      String text = stated[check.id()];
      Object[] value = text.equals(check.shown()) ? null : values.computeIfAbsent(check.id(), id -> evaluateStated(text));
      // If the value has changed since, only its text can be trusted.
      boolean equal = value != null && value.length == 1 && show(check.value()).equals(check.shown()) && Objects.deepEquals(check.value(), value[0]);
      events.printf("{\"check\":%d,\"equal\":%b,\"shown\":%s,\"printed\":%s}%n", check.id(), equal, json(check.shown()), json(check.printed()));
    }
  }

  static Object[] evaluateStated(String text) {
    evaluated = new Object[0];
    shell.eval("Octoproof.tell(new Object[] {(" + text + "\n)});");
    return evaluated;
  }

  static String show(Object value) {
    if (value instanceof String text) return json(text);
    if (value instanceof Character character) return "'" + character + "'";
    if (value == null || !value.getClass().isArray()) return withoutWrappers(String.valueOf(value));
    var items = new StringJoiner(", ", "[", "]");
    for (int index = 0; index < Array.getLength(value); index++) items.add(show(Array.get(value, index)));
    return items.toString();
  }

  static String withoutWrappers(String text) {
    return text.replaceAll("REPL\\.\\$JShell\\$\\d+[A-Z]*\\$", "");
  }

  /** A block may be a whole file, or any mix of imports, members and statements. */
  static void checkSyntax(String code) throws Failure {
    if (parse("", code, "") == null) return;
    for (Piece piece : split(code)) {
      Diagnostic<?> furthest = null;
      for (String[] frame : new String[][] {{"", ""}, {"class C { ", "\n}"}, {"class C { void m() { ", "\n}}"}, {"class C { Object o = ", "\n;}"}}) {
        Diagnostic<?> error = parse(frame[0], piece.source(), frame[1]);
        if (error == null || furthest == null || error.getLineNumber() >= furthest.getLineNumber() && !frame[0].contains("=")) furthest = error;
        if (error == null) break;
      }
      if (furthest == null) continue;
      int line = (int) Math.min(furthest.getLineNumber() - 1, newlines(piece.source().stripTrailing(), Long.MAX_VALUE));
      throw new Failure("error: " + furthest.getMessage(Locale.ENGLISH), piece.line() + line);
    }
  }

  static Diagnostic<?> parse(String before, String code, String after) {
    var file = new SimpleJavaFileObject(URI.create("string:///C.java"), JavaFileObject.Kind.SOURCE) {
      @Override
      public CharSequence getCharContent(boolean lenient) {
        return before + code + after;
      }
    };
    var found = new DiagnosticCollector<JavaFileObject>();
    try {
      ((JavacTask) ToolProvider.getSystemJavaCompiler().getTask(null, null, found, null, null, List.of(file))).parse();
    } catch (IOException error) {
      throw new UncheckedIOException(error);
    }
    return found.getDiagnostics().stream().filter(each -> each.getKind() == Diagnostic.Kind.ERROR).findFirst().orElse(null);
  }

  static String json(String text) {
    if (text == null) return "null";
    var quoted = new StringBuilder("\"");
    for (char character : withoutWrappers(text).toCharArray()) {
      if (character == '"' || character == '\\') quoted.append('\\').append(character);
      else if (character == '\n') quoted.append("\\n");
      else if (character < ' ') quoted.append(String.format("\\u%04x", (int) character));
      else quoted.append(character);
    }
    return quoted.append('"').toString();
  }
}
