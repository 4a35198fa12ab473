# Runs the Ruby blocks of one session. See src/snippets/runners/json-driver.ts.
require "json"
require "ripper"

module Octoproof
  REQUESTS = File.open(ARGV.shift, "r:utf-8")
  EVENTS = File.open(ARGV.shift, "w:utf-8")
  SCOPE = TOPLEVEL_BINDING.dup
  LAYOUT = %i[on_sp on_nl on_ignored_nl on_comment on_semicolon on_embdoc_beg on_embdoc on_embdoc_end].freeze
  CONTINUES = /\A(?:[,.(\[]|&\.|and|or|not|\w+:|[-+*\/%<>=!&^?:~]+|\|\|=?)\z/
  EXIT_HOOKS = []

  # Stands in for puts and print on a line that has a marker.
  Printer = Struct.new(:block, :index, :scope) do
    %i[puts print].each do |name|
      define_method(name) do |*values|
        printed = values.join(name == :puts ? "\n" : "")
        Octoproof.check(block, index, scope, values.size == 1 ? values[0] : printed, printed)
        $stdout.public_send(name, *values)
      end
    end
  end

  class << self
    def serve
      @block = 0
      pid = Process.pid
      while (path = REQUESTS.gets)
        result = answer(JSON.parse(File.read(path.chomp, encoding: "utf-8")))
        exit!(0) if Process.pid != pid # A forked child has reached the end of the block.
        emit(result.merge(done: true))
      end
    end

    def check(block, index, scope, value, printed = nil)
      return value if block != @block

      shown = value.inspect
      equal = begin
        stated = @markers[index]["expected"]
        # An empty text, or one that is all comment such as #<Object>, would evaluate to nil.
        !stated.match?(/\A(#|\z)/) && same?(value, scope.eval(stated))
      rescue StandardError, ScriptError
        false # What cannot be evaluated is compared as text.
      end
      emit(check: index, equal: equal, shown: text(shown), printed: printed && text(printed))
      value
    end

    private

    def emit(event)
      EVENTS.write("#{JSON.generate(event)}\n")
      EVENTS.flush
    end

    def text(string)
      string.to_s.dup.force_encoding("utf-8").scrub
    end

    # Like ==, except that 1 and 1.0 differ, as do 0.0 and -0.0, and NaN is itself.
    def same?(actual, expected)
      return false unless actual.class == expected.class

      case actual
      when Float then actual.to_s == expected.to_s
      when Array then actual.size == expected.size && actual.zip(expected).all? { |pair| same?(*pair) }
      when Hash then actual.size == expected.size && actual.all? { |key, value| expected.key?(key) && same?(value, expected[key]) }
      when Struct then same?(actual.to_a, expected.to_a)
      else actual == expected
      end
    end

    def answer(request)
      name = $PROGRAM_NAME = "block-#{@block += 1}"
      case request["do"]
      when "comments" then return { comments: comments(request["code"]) }
      when "syntax" then RubyVM::InstructionSequence.compile(request["code"], name)
      when "run" then return run(request["code"], request["markers"], name)
      end
      {}
    rescue Exception => e
      line = [*e.backtrace, e.message].join("\n").scrub[/#{name}:(\d+)/, 1]
      { error: text("#{e.class}: #{e.message}").sub(/#{name}:\d+: /, ""), line: line&.to_i }
    end

    def comments(code)
      Ripper.lex(code).filter_map { |(line, _), type, token| { line: line, text: token.chomp } if type == :on_comment }
    end

    def run(code, markers, name)
      @markers = markers
      RubyVM::InstructionSequence.compile(code, name) unless markers.empty?
      source = code.b
      tokens = significant_tokens(code)
      edits = markers.each_with_index.flat_map do |marker, index|
        edits_for(code, tokens, marker["line"], index) or return { misplaced: marker["line"] }
      end
      edits.sort_by { |offset, _| -offset }.each { |offset, insert| source.insert(offset, insert) }
      # Each Struct.new is a new superclass, so such a class could not be reopened.
      code.scan(/^class (\w+) < (?:Struct\.new|Data\.define)/) do |(constant)|
        Object.send(:remove_const, constant) if Object.const_defined?(constant, false)
      end
      SCOPE.eval(source.force_encoding("utf-8"), name)
      run_exit_hooks
      {}
    end

    # minitest runs its tests in at_exit, which would otherwise come after the verdict.
    def run_exit_hooks
      EXIT_HOOKS.pop.call until EXIT_HOOKS.empty?
    rescue SystemExit => e
      e.success? ? retry : raise
    end

    def significant_tokens(code)
      starts = code.lines.each_with_object([0]) { |line, offsets| offsets << offsets.last + line.bytesize }
      Ripper.lex(code).filter_map do |(line, column), type, token|
        { line: line, start: starts[line - 1] + column, text: token } unless LAYOUT.include?(type)
      end
    end

    # The statement before a marker is the shortest run of whole lines that parses by itself.
    def edits_for(code, tokens, line, index)
      last = tokens.rindex { |token| token[:line] <= line } or return
      finish = tokens[last][:start] + tokens[last][:text].bytesize
      first = last.downto(0).find do |position|
        previous = tokens[position - 1] if position.positive?
        next if previous && (previous[:line] == tokens[position][:line] || previous[:text].match?(CONTINUES))

        Ripper.sexp(code.byteslice(tokens[position][:start]...finish))
      end or return
      first += 1 if tokens[first][:text] == "return" && first < last
      start = tokens[first][:start]
      label = "#{@block}, #{index}, binding"
      return [[start, "Octoproof::Printer.new(#{label})."]] if %w[puts print].include?(tokens[first][:text])

      [[start, "Octoproof.check(#{label}, ("], [finish, "))"]]
    end
  end

  # Posts refine their examples, so declaring a constant again is no cause for a warning.
  module QuietRedefinition
    def warn(message, **)
      super unless message.match?(/already initialized constant|previous definition of/)
    end
  end
end

module Kernel
  def at_exit(&hook)
    Octoproof::EXIT_HOOKS.push(hook).last
  end
  module_function :at_exit
end

Warning.extend(Octoproof::QuietRedefinition)
Thread.abort_on_exception = true
$LOAD_PATH.push(Dir.pwd)
$stdout.sync = true
Octoproof.serve
