// Evaluates code in JShell, and makes up for what JShell does otherwise than a compiled program.

import java.util.*;
import java.util.regex.*;
import jdk.jshell.*;

class Evaluator {
  static final String IMPORTS = """
      import java.io.*; import java.math.*; import java.nio.file.*; import java.time.*;
      import java.util.*; import java.util.concurrent.*; import java.util.function.*;
      import java.util.regex.*; import java.util.stream.*;
      """;

  /** Those whose value show:output gives. An assignment is there for its effect. */
  static final Set<Snippet.SubKind> EXPRESSIONS = Set.of(Snippet.SubKind.VAR_VALUE_SUBKIND, Snippet.SubKind.TEMP_VAR_EXPRESSION_SUBKIND, Snippet.SubKind.OTHER_EXPRESSION_SUBKIND);

  static JShell shell;
  static String resultName = "";
  static int resultCount;
  static volatile Throwable threadError;
  /** JShell ignores "final" on a variable of its own. */
  static final Set<String> finals = new HashSet<>();
  static final Set<String> declaredNames = new HashSet<>();
  /** Those of earlier fragments. A program keeps its imports to itself. */
  static final StringBuilder ownImports = new StringBuilder();

  static void start() throws Failure {
    shell = JShell.builder()
        .executionEngine("local")
        .tempVariableNameGenerator(() -> resultName.isEmpty() ? "$" + ++resultCount : resultName)
        .build();
    for (Piece piece : Source.split(IMPORTS + Sites.start())) evaluate(piece, new HashMap<>());
  }

  /** A line at the jshell prompt, which shows its value. */
  static void runCommand(String code, String name) throws Failure {
    resultName = name;
    try {
      for (Piece piece : Source.split(code)) {
        // The prompt supplies a missing semicolon.
        String whole = Objects.requireNonNullElse(shell.sourceCodeAnalysis().analyzeCompletion(piece.source()).source(), piece.source());
        for (SnippetEvent result : evaluate(new Piece(whole, piece.line()), new HashMap<>())) {
          if (result.causeSnippet() != null || result.value() == null || result.value().isEmpty()) continue;
          if (result.snippet() instanceof VarSnippet variable) System.out.println(variable.name() + " ==> " + result.value());
          if (result.snippet() instanceof ExpressionSnippet variable) System.out.println(variable.name() + " ==> " + result.value());
        }
      }
    } finally {
      resultName = "";
    }
  }

  static void runBlock(String code, double seconds, boolean showsValue) throws Failure, InterruptedException {
    var earlierThreads = Thread.getAllStackTraces().keySet();
    var pieces = new LinkedHashMap<Snippet, Piece>();
    String lastValue = null;
    for (Piece piece : Source.split(code)) {
      Source.refuseAssignment(piece, finals);
      for (SnippetEvent result : evaluate(piece, pieces)) {
        if (result.causeSnippet() == null) lastValue = EXPRESSIONS.contains(result.snippet().subKind()) ? result.value() : null;
        if (result.causeSnippet() != null || !(result.snippet() instanceof VarSnippet variable)) continue;
        if (Source.declaresConstant(piece)) finals.add(variable.name());
        else finals.remove(variable.name());
      }
    }
    if (showsValue && lastValue != null && !lastValue.isEmpty()) Driver.send("\"display\":0,\"forms\":{\"text/plain\":" + Driver.json(lastValue) + "}");
    var mains = new ArrayList<Piece>();
    for (var entry : pieces.entrySet()) {
      if (!(entry.getKey() instanceof DeclarationSnippet declared)) continue;
      refuseUnresolved(declared, entry.getValue());
      boolean isCalled = pieces.entrySet().stream().anyMatch(other -> callsMain(other.getKey(), declared));
      String call = isCalled ? null : Source.callOfMain(declared);
      if (call != null) mains.add(new Piece(call, entry.getValue().firstLine()));
    }
    if (!mains.isEmpty()) Source.reportMissingImport(Sites.withoutWatches(code), ownImports.toString(), declaredNames);
    for (Snippet snippet : pieces.keySet()) {
      if (snippet instanceof ImportSnippet && mains.isEmpty()) ownImports.append("import ").append(snippet.source().replaceAll("(?s).*\\bimport\\s|;.*", "")).append("; ");
      else if (snippet instanceof DeclarationSnippet declared) declaredNames.add(declared.name());
    }
    for (Piece main : mains) evaluate(main, pieces);

    awaitThreads(earlierThreads, seconds);
    Sites.report();
    Throwable error = threadError;
    threadError = null;
    if (error != null) throw new Failure(error.toString(), 1, false);
  }

  static boolean callsMain(Snippet snippet, DeclarationSnippet owner) {
    String call = owner instanceof MethodSnippet ? "(?<![\\w.])main\\(" : "\\b" + Pattern.quote(owner.name()) + "(\\(\\))?\\.main\\(";
    boolean isStatement = !(snippet instanceof MethodSnippet || snippet instanceof TypeDeclSnippet);
    boolean isOtherClass = snippet instanceof TypeDeclSnippet && snippet != owner && owner instanceof TypeDeclSnippet;
    return (isStatement || isOtherClass) && Pattern.compile(call).matcher(snippet.source()).find();
  }

  /** JShell accepts a declaration that uses unknown names, in the hope that they will follow. */
  static void refuseUnresolved(DeclarationSnippet declared, Piece piece) throws Failure {
    if (!shell.status(declared).name().startsWith("RECOVERABLE")) return;
    String names = String.join(", ", shell.unresolvedDependencies(declared).toList());
    throw names.isEmpty() ? compileError(declared, piece) : new Failure("cannot find symbol: " + names, piece.firstLine(), true);
  }

  /** A program waits for its threads, and so sees their errors. A server or an idle pool is left running. */
  static void awaitThreads(Set<Thread> earlier, double seconds) throws InterruptedException {
    long deadline = System.currentTimeMillis() + (long) (seconds * 1000);
    for (int quietLooks = 0; quietLooks < 3 && System.currentTimeMillis() < deadline; Thread.sleep(5)) {
      var threads = new HashMap<>(Thread.getAllStackTraces());
      threads.keySet().removeIf(thread -> thread.isDaemon() || earlier.contains(thread));
      if (threads.isEmpty()) return;
      boolean isQuiet = threads.entrySet().stream().allMatch(each -> isParked(each.getKey(), each.getValue()));
      quietLooks = isQuiet ? quietLooks + 1 : 0;
    }
  }

  static boolean isParked(Thread thread, StackTraceElement[] frames) {
    return thread.getState() == Thread.State.WAITING
        || Arrays.stream(frames).anyMatch(frame -> Set.of("accept", "select", "getTask").contains(frame.getMethodName()));
  }

  static List<SnippetEvent> evaluate(Piece piece, Map<Snippet, Piece> pieces) throws Failure {
    List<SnippetEvent> results = shell.eval(piece.source());
    // JShell puts in a handler of its own each time, which nobody listens to once the snippet has ended.
    Thread.setDefaultUncaughtExceptionHandler((thread, error) -> threadError = error);
    for (SnippetEvent result : results) {
      if (result.causeSnippet() != null) continue;
      String mended = mend(piece.source(), result);
      if (mended != null) return evaluate(new Piece(mended, piece.line()), pieces);
      pieces.put(result.snippet(), piece);
      Sites.report();
      if (result.status() == Snippet.Status.REJECTED) throw compileError(result.snippet(), piece);
      if (result.exception() != null) throw runtimeError(result.exception(), piece, pieces);
    }
    return results;
  }

  /** Another text to try, where the error comes from JShell or from a watch. */
  static String mend(String source, SnippetEvent result) {
    for (Diag error : shell.diagnostics(result.snippet()).filter(Diag::isError).toList()) {
      int start = (int) Math.max(0, error.getStartPosition());
      String message = error.getMessage(Locale.ENGLISH);
      // JShell makes each type public, and a record's constructor then has to be public too.
      boolean isNarrow = message.contains("stronger access privileges; was public") && error.getCode().contains("canonical.constructor");
      if (isNarrow && !source.startsWith("public ", start)) return new StringBuilder(source).insert(start, "public ").toString();
      if (result.status() != Snippet.Status.REJECTED && error.getCode().contains("cant.resolve")) continue;
      String plainer = Sites.withoutWatchAt(source, start, message.contains("void"));
      if (!plainer.equals(source)) return plainer;
    }
    return null;
  }

  static Failure compileError(Snippet snippet, Piece piece) {
    return shell.diagnostics(snippet).filter(Diag::isError).findFirst()
        .map(error -> new Failure(error.getMessage(Locale.ENGLISH), piece.lineAt(error.getPosition()), true))
        .orElse(new Failure("this does not compile", piece.firstLine(), true));
  }

  static Failure runtimeError(JShellException error, Piece piece, Map<Snippet, Piece> pieces) {
    if (!(error instanceof EvalException thrown)) {
      return new Failure("this uses something that is not declared yet", piece.firstLine(), true);
    }
    String text = thrown.getExceptionClassName() + (thrown.getMessage() == null ? "" : ": " + thrown.getMessage());
    for (StackTraceElement frame : thrown.getStackTrace()) {
      for (var entry : pieces.entrySet()) {
        boolean hasLines = entry.getKey() instanceof TypeDeclSnippet || entry.getKey() instanceof MethodSnippet;
        if (hasLines && ("#" + entry.getKey().id()).equals(frame.getFileName())) {
          return new Failure(text, entry.getValue().line() + frame.getLineNumber() - 1, false);
        }
      }
    }
    return new Failure(text, piece.firstLine(), false);
  }
}
