# A test library runs once, when the process exits. This runs what later blocks add, or what no
# block asked to be run.
module Octoproof
  module Tests
    REMEDY = "Correct the code or the test. If the failure is the point, name it with throws: on the fence."

    class << self
      def defined_in?(block)
        cases_in(block).any? || groups.any?
      end

      # In a child process, so that later blocks find the session as this one left it.
      def run(block, seconds)
        cases = cases_in(block)
        child = fork do
          Thread.new { sleep(seconds) && exit!(1) }
          run_minitest(cases.select { |each| defined?(Minitest::Test) && each < Minitest::Test }, block)
          run_test_unit(cases.select { |each| defined?(Test::Unit::TestCase) && each < Test::Unit::TestCase }, block)
          run_rspec(block) if groups.any?
          exit!(0)
        end
        has_finished = Process.wait2(child).last.success?
        Octoproof.emit(flaw: "The tests in this block did not finish", remedy: "Give it a longer timeout:.") unless has_finished
        groups.clear
      end

      private

      def cases_in(block)
        bases = []
        bases << Minitest::Test if defined?(Minitest::Test)
        bases << Test::Unit::TestCase if defined?(Test::Unit::TestCase)
        bases.flat_map { |base| ObjectSpace.each_object(base.singleton_class).to_a }.select do |each|
          each.public_instance_methods.grep(/\Atest/).any? { |name| each.instance_method(name).source_location&.first == block }
        end
      end

      def groups
        defined?(RSpec.world) ? RSpec.world.example_groups : []
      end

      def report(name, text, places, block)
        line = Array(places).join("\n")[/#{block}:(\d+)/, 1]&.to_i
        Octoproof.emit(flaw: "The test #{name} fails: #{text.strip}", line: line, remedy: REMEDY, isPrinted: true)
      end

      def run_minitest(cases, block)
        return if cases.empty?

        Minitest::Runnable.runnables.replace(cases)
        failed = method(:report)
        Minitest::SummaryReporter.prepend(Module.new do
          define_method(:record) do |result|
            error = result.failure unless result.skipped?
            failed.call(result.name, "#{error.class}: #{error.message}", error.backtrace, block) if error
            super(result)
          end
        end)
        Minitest.run([])
      end

      def run_test_unit(cases, block)
        return if cases.empty?

        require "test/unit/ui/console/testrunner"
        cases.each do |each|
          faults = Test::Unit::UI::Console::TestRunner.run(each).faults.select(&:critical?)
          faults.each { |fault| report(fault.test_name, fault.message, fault.location, block) }
        end
      end

      def run_rspec(block)
        RSpec::Core::Runner.run([])
        RSpec.world.all_examples.select(&:exception).each do |example|
          report(example.full_description.inspect, example.exception.message, example.location, block)
        end
      end
    end
  end
end
