# Repacks the wheel that packaging/wheels.sh left in dist:  rattler-build build --recipe packaging/conda
package:
  name: apelt
  version: 1.2.0

source:
  - path: ../../dist
    use_gitignore: false
  - path: ../../LICENSE
  - path: ../../THIRD-PARTY-NOTICES

build:
  script: python -m pip install --no-index --no-deps --find-links . --only-binary apelt apelt
  dynamic_linking:
    binary_relocation: false
  python:
    entry_points:
      - apelt = _apelt_command:main

requirements:
  host: [python, pip]
  run: [python, numpy >=1.22]
  run_constraints: [narwhals >=2.4]

tests:
  - python:
      imports: [apelt]
  - script: apelt --version

about:
  summary: Finds the episodes in which a series leaves its normal state and returns to it.
  license: MIT
  license_file: [LICENSE, THIRD-PARTY-NOTICES]
