# Finds the methods of a block that only defines, and reports the first call of each.
module Octoproof
  module Calls
    DECLARATIONS = %i[DEFN DEFS CLASS MODULE SCLASS CDECL ALIAS LASGN GASGN].freeze
    # The id that the functions of each script go by, from its name or its saved file.
    SCRIPTS = {}

    class << self
      # Gives the ids and lines of the block's functions, if it only defines.
      def watch(request, name)
        return { defines: [] } if request[:isInteractive] || !statements_of(request[:code]).all? { |node| defines?(node) }

        [name, *(File.expand_path(request[:file]) if request[:file])].each { |each| SCRIPTS[each] = request[:id] }
        lines = functions_in(RubyVM::InstructionSequence.compile(request[:code])).map { |function, _| function.first_lineno }
        { defines: lines.each_index.map { |index| "#{request[:id]} #{index}" }, functionLines: lines }
      end

      # A trace on one method slows no other.
      def compiled(script)
        id = SCRIPTS[script.path] or return
        functions_in(script).each_with_index do |(function, event), index|
          trace = TracePoint.new(event) do
            trace.disable
            Octoproof.emit(called: "#{id} #{index}")
          end
          trace.enable(target: function)
        end
      end

      private

      def statements_of(code)
        body = RubyVM::AbstractSyntaxTree.parse(code).children.last
        body&.type == :BLOCK ? body.children.compact : [body].compact
      end

      def defines?(node)
        return %i[require require_relative].include?(node.children.first) if node.type == :FCALL

        DECLARATIONS.include?(node.type)
      end

      # Its methods, in whatever class, and the lambdas at its top that hold none.
      def functions_in(script, is_top = true)
        children = []
        script.each_child { |child| children << child }
        children.sort_by(&:first_lineno).flat_map do |child|
          type = child.to_a[9]
          next [[child, :call]] if type == :method

          inner = functions_in(child, false)
          is_top && type == :block && inner.empty? ? [[child, :b_call]] : inner
        end
      end
    end
  end
end
