target_sources(lcdemu_frontends PRIVATE
  module_json.c
  screen_json.c
  verdict.c
  verdict_json.c
  verdict_text.c
)
