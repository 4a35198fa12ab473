# Reports the value of the last expression of a block with show:output. See src/snippets/results/displays.ts.
module Octoproof
  module Display
    # Everything in Ruby has a value. These are there for their effect.
    STATEMENTS = /ASGN|\A(CDECL|DEFN|DEFS|CLASS|SCLASS|MODULE|FOR|WHILE|UNTIL)/
    EFFECTS = %i[p pp print printf puts write require require_relative load include each each_with_index times upto].freeze
    # How an object shows itself in Ruby's notebooks.
    FORMS = { "image/svg+xml" => :to_svg, "text/html" => :to_html }.freeze

    class << self
      def last_value(value, code)
        return if nil.equal?(value) || for_effect?(RubyVM::AbstractSyntaxTree.parse(code).children.last)

        own = FORMS.select { |_, name| Kernel.instance_method(:respond_to?).bind_call(value, name) }
        forms = own.transform_values { |name| value.public_send(name).to_s }
        Octoproof.emit(display: 0, forms: forms.merge("text/plain" => Sites.show(value)))
      end

      private

      def for_effect?(node)
        case node.type
        when :BLOCK then for_effect?(node.children.last)
        when :ITER then EFFECTS.include?(name_of(node.children.first))
        else STATEMENTS.match?(node.type) || (node.children.last && EFFECTS.include?(name_of(node)))
        end
      end

      def name_of(call)
        call.children.grep(Symbol).first if call.type.end_with?("CALL")
      end
    end
  end
end
