packages:
  - packages/*
  - apps/*
  - internal
  - release

# Their binaries come as packages of their own; their scripts only check them.
ignoredBuiltDependencies:
  - esbuild
  - koffi
  - node-hid
  - sharp

updateNotifier: false
