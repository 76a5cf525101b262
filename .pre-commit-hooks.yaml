# pre-commit hands a hook no file that is deleted, and knows nothing of --include or of included files. So each hook always
# runs, once, and finds the other charts that a commit concerns by itself.

- id: scxml-refactor
  name: scxml-refactor
  description: Rewrite SCXML charts to their least width, with a proof that behaviour is unchanged.
  entry: tools/hook --in-place
  language: script
  # Charts that include each other must not get the same new id, so each has to see what the others became.
  require_serial: true
  always_run: true
  files: \.scxml$

- id: scxml-refactor-check
  name: scxml-refactor (check)
  description: Fail if an SCXML chart could be narrower, or stays wider than --width.
  entry: tools/hook --with-includers --check
  language: script
  always_run: true
  require_serial: true
  files: \.scxml$

- id: scxml-lint
  name: scxml-lint
  description: Find faults in SCXML charts.
  entry: tools/hook --with-includers --lint
  language: script
  always_run: true
  require_serial: true
  files: \.scxml$

- id: scxml-test
  name: scxml-test
  description: Run the scenarios of the SCXML charts, and fail if a commit breaks one.
  entry: tools/hook --test-commit
  language: script
  always_run: true
  require_serial: true
  files: \.(scxml|xml|scenario)$

- id: scxml-diagram
  name: scxml-diagram
  description: Keep an SVG diagram beside each SCXML chart.
  entry: tools/hook --with-includers --svg=%.svg --view=before
  language: script
  always_run: true
  require_serial: true
  files: \.scxml$

- id: scxml-sheets
  name: scxml-sheets
  description: Keep a folder of diagrams that each fit the width of a page, beside each SCXML chart.
  entry: tools/hook --with-includers --sheets=%.sheets --view=before
  language: script
  always_run: true
  require_serial: true
  files: \.scxml$
