packages:
  - packages/*/*

# esbuild's binary arrives as an optional dependency, so its install script has nothing to do.
ignoredBuiltDependencies:
  - esbuild

# Only npm is meant to be silenced by .npmrc.
loglevel: info
