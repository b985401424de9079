config = YAML.safe_load_file(ARGV[0], aliases: true, permitted_classes: [Date, Symbol, Time]) || {}
config["url"] = ENV["ORIGIN"] unless config["url"].to_s.include?("//")
if config["baseurl"].to_s.delete("/").empty?
  config["baseurl"] = ENV["BASE_PATH"]
  config["url"] = config["url"].chomp("/").delete_suffix(ENV["BASE_PATH"])
end
File.write(ARGV[0], config.to_yaml)
