# Loaded into Bundler by `octoproof install`. Bundler has no setting that keeps a gem's code from running.
require "rubygems/ext"
require "rubygems/installer"

module Octoproof
  module AllowedExtensions
    def build_extensions
      return super if @spec.extensions.empty? || ENV.fetch("OCTOPROOF_ALLOWED").split.include?(@spec.name)

      raise Gem::InstallError, "#{@spec.name} has to compile an extension, which runs its code. " \
        "To let it, add \"install_scripts: { gem: [#{@spec.name}] }\" to content/site.yml."
    end
  end

  # RubyGems loads a gem's rubygems_plugin.rb as it installs it.
  module NoPlugins
    def generate_plugins; end
    def load_plugin; end
    def load_plugin_files(*); end
  end
end

Gem::Ext::Builder.prepend(Octoproof::AllowedExtensions)
Gem::Installer.prepend(Octoproof::NoPlugins)
Gem.singleton_class.prepend(Octoproof::NoPlugins)
