target_sources(lcdemu_objects PRIVATE
  answers.c
  cgram_text.c
  encoding.c
  findings.c
  limits.c
  nibbles.c
  oddities.c
  off_glass.c
  pace.c
  phrases.c
  report.c
  rules.c
  start.c
  unwritten.c
  usage.c
  waits.c
)
