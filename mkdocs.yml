site_name: evencut
site_description: Balanced graph partitioning that proves its answers
site_dir: build/site
# So that the built site also works from a folder.
use_directory_urls: false
strict: true
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn
exclude_docs: |
  *.py
  __pycache__/
hooks: [docs/site_hooks.py]

theme:
  name: material
  font: false
  features: [content.code.copy, navigation.footer, navigation.sections]

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: { permalink: true, toc_depth: 3 }

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [src]
          options:
            # Types are shown in the signatures.
            docstring_options: { warn_missing_types: false, returns_multiple_items: false, returns_named_value: false }
            docstring_section_style: list
            separate_signature: true
            show_signature_annotations: true
            show_bases: false
            show_root_heading: true
            show_source: false

nav:
  - Start:
      - Overview: index.md
      - installing.md
      - tutorial.md
      - migrating.md
  - How to:
      - constraints.md
      - districts.md
      - several-weights.md
      - volume.md
      - meshes.md
      - ordering.md
      - certificates.md
      - long-proofs.md
      - separators.md
      - structure.md
      - reductions.md
  - Reference:
      - cli.md
      - api.md
      - reference.md
      - formats.md
      - tables.md
      - certificate-format.md
      - benchmarks.md
      - glossary.md
  - How it works:
      - methods.md
      - heuristic.md
      - many-parts.md
      - tree-packing.md
      - spectral.md
      - paper.md
      - architecture.md
