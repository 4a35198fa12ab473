# Prints a block's comments, each with the statement that it follows. It has a process of its own, so
# that the session is lent neither Ripper nor JSON. See src/snippets/runners/ruby/session.ts.
require "json"
require "ripper"

class Statements
  LAYOUT = %i[on_sp on_nl on_ignored_nl on_comment on_semicolon on_embdoc_beg on_embdoc on_embdoc_end].freeze
  CONTINUES = /\A(?:[,.(\[]|&\.|and|or|not|\w+:|[-+*\/%<>=!&^?:~]+|\|\|=?)\z/
  JUMPS = %w[return next break].freeze
  LONGEST = 300

  Token = Struct.new(:line, :start, :type, :text) do
    def finish
      start + text.bytesize
    end
  end

  def initialize(code)
    @code = code
    starts = code.lines.each_with_object([0]) { |line, offsets| offsets << offsets.last + line.bytesize }
    @all = Ripper.lex(code).map { |(line, column), type, text| Token.new(line, starts[line - 1] + column, type, text) }
    @heredocs = heredocs
    @tokens = @all.reject { |token| LAYOUT.include?(token.type) || @heredocs.any? { |body| body.cover?(token.line) } }
  end

  def comments
    @all.select { |token| %i[on_comment on_embdoc_beg].include?(token.type) }.map do |token|
      text = token.type == :on_comment ? token.text : @code.byteslice(token.start..)[/.*?^=end/m]
      { line: token.line, text: text.to_s.chomp, **(statement_before(token.line) || {}) }
    end
  end

  private

  # The lines of each heredoc's text.
  def heredocs
    openings = []
    @all.filter_map do |token|
      openings << token.line if token.type == :on_heredoc_beg
      (openings.shift + 1..token.line) if token.type == :on_heredoc_end && openings.any?
    end
  end

  # The statement before a comment is the shortest run of whole lines that parses by itself.
  def statement_before(line)
    last = @tokens.rindex { |token| token.line <= line } or return
    is_link = [@tokens[last], @tokens[last + 1]].any? { |token| token && %w[. &.].include?(token.text) }
    last -= 1 if %w[. &.].include?(@tokens[last].text)
    first = last.downto(0).lazy.select { |position| starts_line?(position) }.first(LONGEST).find do |position|
      parses?(position, last)
    end or return
    first += 1 if JUMPS.include?(@tokens[first].text) && first < last && !%w[if unless].include?(@tokens[first + 1].text)
    return if (JUMPS + %w[redo retry]).include?(@tokens[first].text) || !parses?(first, last)

    # In a chain, the assignment is of what comes out at its end.
    first += 2 while is_link && first + 2 <= last && @tokens[first + 1].text.match?(/\A(\|\||[-+*])?=\z/)
    { start: units(@tokens[first].start), end: units(@tokens[last].finish), isDefinition: definition?(first) }
  end

  def starts_line?(position)
    return true if position.zero?

    previous = @tokens[position - 1]
    previous.line != @tokens[position].line && !(previous.text.match?(CONTINUES) && previous.type != :on_tstring_content)
  end

  def parses?(first, last)
    bodies = @heredocs.select { |body| body.begin == @tokens[last].line + 1 }
    rest = bodies.empty? ? "" : @code.lines[bodies.first.begin - 1...bodies.last.end].join
    Ripper.sexp("#{@code.byteslice(@tokens[first].start...@tokens[last].finish)}\n#{rest}")
  end

  def definition?(position)
    %w[def class module].include?(@tokens[position].text)
  end

  # JavaScript counts in UTF-16.
  def units(offset)
    @code.byteslice(0, offset).encode("utf-16le").bytesize / 2
  end
end

print(JSON.generate(Statements.new(File.read(ARGV[0], encoding: "utf-8")).comments))
