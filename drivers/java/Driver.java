// Runs the Java blocks of one session in JShell. See src/snippets/runners/java/session.ts, which joins this
// file with those beside it.

import java.io.*;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import java.util.*;

public class Driver {
  static PrintStream events;

  public static void main(String[] paths) throws Exception {
    var requests = new BufferedReader(new FileReader(paths[0], StandardCharsets.UTF_8));
    events = new PrintStream(new FileOutputStream(paths[1]), true, StandardCharsets.UTF_8);
    for (String path; (path = requests.readLine()) != null; ) {
      String[] request = Files.readString(Path.of(path)).split("\0", -1);
      String answer = "";
      try {
        perform(request);
      } catch (Failure failure) {
        answer = ",\"error\":%s,\"line\":%d,\"isCompileError\":%b".formatted(json(failure.getMessage()), failure.line, failure.isCompileError);
      }
      System.out.flush();
      send("\"done\":true" + answer);
    }
  }

  /** A verb; the code; a name for its result; how long to wait for threads; and then the sites. */
  static void perform(String[] request) throws Failure, InterruptedException {
    if (request[0].equals("start")) Evaluator.start();
    else if (request[0].equals("syntax")) Source.checkSyntax(request[1]);
    else {
      Sites.watch(Arrays.copyOfRange(request, 4, request.length));
      if (request[0].equals("command")) Evaluator.runCommand(request[1], request[2]);
      else Evaluator.runBlock(request[1], Double.parseDouble(request[3]), request[0].equals("show"));
    }
  }

  static void send(String members) {
    events.println("{" + members + "}");
  }

  static String json(String text) {
    var quoted = new StringBuilder("\"");
    for (char character : text.replaceAll("REPL\\.\\$JShell\\$\\d+[A-Z]*\\$", "").toCharArray()) {
      if (character == '"' || character == '\\') quoted.append('\\').append(character);
      else if (character == '\n') quoted.append("\\n");
      else if (character == '\t') quoted.append("\\t");
      else if (character < ' ') quoted.append(String.format("\\u%04x", (int) character));
      else quoted.append(character);
    }
    return quoted.append('"').toString();
  }
}

class Failure extends Exception {
  final int line;
  final boolean isCompileError;

  Failure(String message, int line, boolean isCompileError) {
    super(isCompileError ? "error: " + message : message);
    this.line = line;
    this.isCompileError = isCompileError;
  }
}
