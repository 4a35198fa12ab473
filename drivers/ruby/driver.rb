# Runs the Ruby blocks of one session. See src/snippets/runners/ruby/session.ts.
# It requires no library, since a block could then use one without saying so.
require_relative "calls"
require_relative "display"
require_relative "sites"
require_relative "tests"

module Octoproof
  REQUESTS = File.open(ARGV.shift, "r:utf-8")
  EVENTS = File.open(ARGV.shift, "w:utf-8")
  EVENTS_DESCRIPTOR = EVENTS.fileno
  SCOPE = TOPLEVEL_BINDING.dup
  HOME = Dir.pwd
  EXIT_HOOKS = []
  THREADS = []
  LOADED = []
  OUTDATED = []

  class << self
    def serve
      @count = 0
      pid = Process.pid
      TracePoint.new(:thread_begin) { THREADS << Thread.current }.enable
      TracePoint.new(:script_compiled) do |point|
        LOADED << point.instruction_sequence.absolute_path
        Calls.compiled(point.instruction_sequence)
      end.enable
      while (path = REQUESTS.gets)
        result = answer(parse(File.read(path.chomp, encoding: "utf-8")))
        exit!(0) if Process.pid != pid # A forked child has reached the end of the block.
        emit(**result, done: true, areCallsWatched: true, loaded: LOADED.slice!(0..).compact.grep(/\A\//))
      end
    end

    def emit(**event)
      # Another Ractor may not touch the main one's objects.
      events = Sites.main_ractor? ? EVENTS : IO.for_fd(EVENTS_DESCRIPTOR, "w", autoclose: false)
      events.write("#{json(event)}\n")
      events.flush
    end

    private

    # JSON is Ruby, once "#" cannot start an interpolation and null has a meaning.
    def parse(text)
      null = nil
      binding.eval(text.gsub("#") { "\\u0023" })
    end

    def json(value)
      case value
      when Hash then "{#{value.map { |key, each| "\"#{key}\":#{json(each)}" }.join(',')}}"
      when Array then "[#{value.map { |each| json(each) }.join(',')}]"
      when String then "\"#{value.dup.force_encoding('utf-8').scrub.gsub(/["\\\x00-\x1f]/) { |each| format('\\u%04x', each.ord) }}\""
      when nil then "null"
      else value.to_s
      end
    end

    def answer(request)
      return finish if request[:do] == "finish"

      @name = $PROGRAM_NAME = "block-#{@count += 1}"
      is_compiled = false
      quietly { RubyVM::InstructionSequence.compile(request[:code], @name) } if request[:code]
      is_compiled = true
      request[:do] == "run" ? run(request) : {}
    rescue Exception => e
      describe(e).merge(isCompileError: !is_compiled)
    end

    def quietly
      verbose, $VERBOSE = $VERBOSE, nil
      yield
    ensure
      $VERBOSE = verbose
    end

    def describe(error)
      line = [*error.backtrace, error.message].join("\n").scrub[/#{@name}:(\d+)/, 1]
      # A syntax error goes on to quote the code, in which throws: might find its word.
      message = SyntaxError === error ? error.message.lines.grep(/#{@name}:\d+|\^~* \w/).join.strip : error.message
      message = error.message if message.empty?
      { error: "#{error.class}: #{message}".scrub.sub(/#{@name}:\d+: /, ""), line: line&.to_i, type: error.class.name, isUnknownName: NameError === error, lacks: lacking(error) }
    end

    # A method that is missing from the top level or from a class, as a framework's would be.
    def own_call?(error)
      Module === error.receiver || TOPLEVEL_BINDING.receiver.equal?(error.receiver)
    rescue ArgumentError
      false
    end

    # What the block would need to get past the error.
    def lacking(error)
      case error
      when NoMethodError then { kind: "name", name: error.name.to_s } if own_call?(error)
      when NameError then { kind: "name", name: error.name&.to_s }
      when LoadError then error.path&.start_with?("/", ".") ? { kind: "file", name: error.path.delete_prefix("#{Dir.pwd}/") } : { kind: "module", name: error.path&.split("/")&.first }
      when Errno::ENOENT then { kind: "file" }
      when Errno::ECONNREFUSED then { kind: "server" }
      end
    end

    def run(request)
      prepare(request)
      result = begin
        value = SCOPE.eval(request[:watched], @name)
        Display.last_value(value, request[:code]) if request[:show]
        request[:isInteractive] ? echo(value) : {}
      rescue SystemExit => e
        e.success? ? describe(e).merge(isCleanExit: true) : raise
      end
      raise_thread_error
      has_run_tests = run_exit_hooks && request[:code].match?(/autorun|test.unit/) && !@has_autorun
      @has_autorun ||= has_run_tests
      @seconds = request[:seconds]
      result.merge(hasEpilogue: !has_run_tests && !request[:isInteractive] && Tests.defined_in?(@name))
    end

    def prepare(request)
      code = request[:code]
      Sites.watch(request[:sites])
      emit(**quietly { Calls.watch(request, @name) })
      forget_saved_files(request[:changed], code)
      # A class with another superclass cannot be reopened, so it is defined anew. Each Struct.new is another.
      code.scan(/^class (\w+) < ([\w:.]+)/) do |constant, parent|
        next unless Object.const_source_location(constant, false)&.first&.start_with?("block-")

        old = Object.const_get(constant)
        Object.send(:remove_const, constant) unless Class === old && old.superclass.name == parent.delete_prefix("::")
      end
      provide_data(code.split(/^__END__\n/, 2)[1])
      report_lent_path(code)
    end

    # A file that was saved again is required again, and its classes are then new ones, not reopened.
    def forget_saved_files(changed, code)
      $LOADED_FEATURES.reject! { |file| file.start_with?(HOME) } if changed.any?
      OUTDATED.concat(changed)
      wanted = OUTDATED.select { |file| code.match?(/^\s*(require|load).*\b#{Regexp.escape(File.basename(file, ".rb"))}\b/) }
      return if wanted.empty?

      OUTDATED.replace(OUTDATED - wanted)
      Object.constants.each do |name|
        source = Object.const_source_location(name)&.first
        Object.send(:remove_const, name) if source && wanted.include?(File.expand_path(source))
      end
    end

    def provide_data(text)
      return unless text

      path = File.join(ENV.fetch("TMPDIR"), @name)
      File.write(path, text)
      Object.const_set(:DATA, File.open(path))
    end

    # A saved file can be required by its bare name here, which fails for a reader.
    def report_lent_path(code)
      @has_own_path ||= code.match?(/\$LOAD_PATH|\$:/)
      code.each_line.with_index(1) do |text, line|
        name = text[/^\s*require\s*\(?["']([^.\/"'][^"']*)["']/, 1]
        next if @has_own_path || !name || !$LOAD_PATH.resolve_feature_path(name)&.last&.start_with?(HOME)

        emit(flaw: "Ruby would not find \"#{name}\" in the current folder", line: line, remedy: "Use require_relative.")
      rescue LoadError
        next
      end
    end

    def echo(value)
      SCOPE.local_variable_set(:_, value)
      { echo: Sites.show(value) }
    end

    def finish
      Tests.run(@name, @seconds)
      {}
    end

    # A thread's error counts unless the block has joined the thread, and so had the chance to rescue it.
    def raise_thread_error
      Thread.pass while THREADS.any? { |thread| thread.status == "run" } && (passes = passes.to_i + 1) < 100
      dead = THREADS.reject(&:alive?)
      THREADS.replace(THREADS - dead)
      dead.find { |thread| thread.status.nil? && !thread.thread_variable_get(:octoproof_joined) }&.join
    end

    # minitest runs its tests in at_exit, which would otherwise come after the verdict.
    def run_exit_hooks
      has_hooks = EXIT_HOOKS.any?
      until EXIT_HOOKS.empty?
        begin
          EXIT_HOOKS.pop.call
        rescue SystemExit => e
          raise unless e.success?
        end
      end
      has_hooks
    end
  end

  # Posts refine their examples, so declaring a constant again is no cause for a warning.
  module QuietRedefinition
    def warn(message, **)
      super unless message.match?(/already initialized constant|previous definition of/)
    end
  end

  module Joined
    %i[join value].each do |name|
      define_method(name) do |*limit|
        super(*limit)
      rescue Exception
        thread_variable_set(:octoproof_joined, true)
        Kernel.raise
      end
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
Thread.prepend(Octoproof::Joined)
$LOAD_PATH.push(Dir.pwd)
$stdout.sync = true
Octoproof.serve
