packages:
  - packages/*
  - apps/*
  - internal

# esbuild's binary comes as a package of its own; its script only checks it.
ignoredBuiltDependencies:
  - esbuild

updateNotifier: false
