title: Why the heartbeat fluctuates
author: the hrvlib developers
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [".*", _build, build, node_modules, slides, tests, exercises/student, "book/*.ipynb", book/earlier-versions]

execute:
  # A cache would keep old numbers after hrvlib changes.
  execute_notebooks: force
  timeout: 600
  stderr_output: error

parse:
  myst_enable_extensions: [dollarmath]

latex:
  use_jupyterbook_latex: false

html:
  extra_footer: Text and figures under CC BY 4.0, code under the MIT licence. For teaching, not for diagnosis.

sphinx:
  extra_extensions: [sphinx.ext.autodoc, sphinx.ext.napoleon, sphinx-mathjax-offline]
  local_extensions:
    tools.site: .
  config:
    html_static_path: [book/_static]
    html_css_files: [book.css, figures.css, claims.css, print.css]
    html_js_files: [sliders.js, formulas.js, print.js]
    myst_heading_anchors: 3
    nb_code_prompt_hide: Hide the code
    nb_code_prompt_show: Show the code
    nb_execution_raise_on_error: true
    nb_execution_show_tb: true
    nb_merge_streams: true
    autodoc_member_order: bysource
    autodoc_typehints: none
    default_role: py:obj
    napoleon_use_ivar: true
    napoleon_use_rtype: false
