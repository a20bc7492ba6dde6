packages:
  - packages/*/*

# These arrive with their binaries, so their install scripts have nothing to do.
ignoredBuiltDependencies:
  - "@serialport/bindings-cpp"
  - esbuild

# Only npm is meant to be silenced by .npmrc.
loglevel: info
