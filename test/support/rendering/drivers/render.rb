# Renders a batch of jobs with ERB, trimming as Puppet and Rails do. engines.js describes the protocol.
require "erb"
require "json"
require "yaml"

class Scope
  def initialize(partials, values)
    @_partials = partials
    values.each { |name, value| instance_variable_set("@#{name}", value) }
  end

  def run(text) = ERB.new(text, trim_mode: "-").result(binding)
  def render(name) = run(@_partials.fetch(name))
  def to_yaml(value) = value.to_yaml.sub(/\A---\s/, "").chomp
  def indent(text, width) = text.gsub(/^/, " " * width)
end

def render(job, values)
  { text: Scope.new(job["partials"], values).run(job["text"]) }
rescue StandardError, SyntaxError => error
  { error: error.message }
end

batch = JSON.parse($stdin.read)
print JSON.generate(batch["jobs"].map { |job| batch["settings"].map { |values| render(job, values) } })
