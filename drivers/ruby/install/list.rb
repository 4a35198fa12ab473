# Prints the gems of a Gemfile as JSON, and loads none of them. With no Gemfile named, it is the one
# that Bundler was started for, and paths count from its folder. See src/snippets/packages/managers/gem.ts.
require "json"
ENV["BUNDLE_GEMFILE"] = ARGV[0] if ARGV[0]
require "bundler"
Bundler.ui = Bundler::UI::Silent.new

place = ->(path) { ARGV[0] ? path : path.delete_prefix("#{Bundler.root}/") }
gems = Bundler.definition.specs_for(Bundler.definition.requested_dependencies.flat_map(&:groups).uniq).map do |spec|
  next if spec.name == "bundler"

  { name: spec.name, version: spec.version.to_s, folder: place[spec.full_gem_path], home: place[spec.base_dir],
    loadPaths: spec.full_require_paths.map(&place) }
end
puts JSON.generate(gems.compact)
