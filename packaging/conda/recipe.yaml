# packaging/build-conda builds this recipe. The library is compiled once, for libpbnobs, and the
# command and the Python module are linked to that.
context:
  version: "0.1.0"

recipe:
  name: pbnobs
  version: ${{ version }}

source:
  path: ../..

build:
  number: 0
  skip: win

about:
  summary: The fewest sensors that make a probabilistic Boolean network observable, with a proof
  license: MIT
  license_file: [LICENSE, third-party/]

outputs:
  - package:
      name: libpbnobs
    build:
      script:
        file: library.sh
        env:
          CMAKE_CXX_COMPILER_LAUNCHER: ${{ env.get("CMAKE_CXX_COMPILER_LAUNCHER", default="") }}
    requirements:
      build:
        - ${{ compiler("cxx") }}
        - ${{ stdlib("c") }}
        - cmake >=3.21
        - ninja
      host:
        - cadical
        - expat
        - libboost-devel
        - libhwy
        - libiconv
        - minizip
        - nlohmann_json
        - tbb-devel
        - zlib
      # The library is static, so a program that uses it links these itself.
      run:
        - ${{ pin_compatible("cadical", upper_bound="x.x.x") }}
        - ${{ pin_compatible("libboost-devel", upper_bound="x.x") }}
        - expat
        - minizip
        - tbb-devel
        - zlib
      # Only the headers of these are used.
      ignore_run_exports:
        from_package: [libboost-devel, libhwy]
    tests:
      - requirements:
          run:
            - ${{ compiler("cxx") }}
            - ${{ stdlib("c") }}
            - cmake >=3.21
            - ninja
        files:
          source: [tests/consumer/, examples/apoptosis.pbn]
        script:
          - cmake -S tests/consumer -B consumer -G Ninja -DCMAKE_PREFIX_PATH="$PREFIX"
          - cmake --build consumer --target consumer
          - test "$(consumer/consumer examples/apoptosis.pbn | xargs)" = "x1 x2 x1 x3"

  - package:
      name: pbnobs
    build:
      script:
        file: command-and-python.sh
        env:
          CMAKE_CXX_COMPILER_LAUNCHER: ${{ env.get("CMAKE_CXX_COMPILER_LAUNCHER", default="") }}
    requirements:
      build:
        - ${{ compiler("cxx") }}
        - ${{ stdlib("c") }}
        - cmake >=3.21
        - ninja
      host:
        - ${{ pin_subpackage("libpbnobs", exact=True) }}
        - cli11
        - libhwy
        - nlohmann_json
        - pip
        - pybind11 >=2.10
        - python
        - setuptools >=64
        - wheel
        # These are named again so that their shared libraries are required at run time.
        - cadical
        - expat
        - libiconv
        - minizip
        - tbb-devel
        - zlib
      run:
        - python
      ignore_run_exports:
        from_package: [libhwy]
    tests:
      - files:
          source:
            - packaging/try-package.py
            - examples/apoptosis.pbn
            - tests/fuzz/seeds/sbml/thresholds
            - tests/fuzz/seeds/ginsim/model.zginml
        script:
          - pbnobs --version | grep -F ${{ version }}
          - pbnobs solve examples/apoptosis.pbn --all | grep -F "{x1, x3}"
          - pbnobs solve tests/fuzz/seeds/sbml/thresholds | grep -F "proved optimal"
          - python packaging/try-package.py
