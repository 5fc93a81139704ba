appId: org.conewalk.app
productName: Conewalk
directories:
  output: dist
  buildResources: app/resources

files:
  - out/{main,preload,renderer,host}/**
  - examples/**
  - app/resources/icon.png
  - LICENSE
  # These only build the addon.
  - "!node_modules/{cmake-js,node-addon-api}/**"
extraResources:
  - { from: "out/prebuilds/${platform}-${arch}", to: "app/prebuilds/${platform}-${arch}" }
  - { from: out/THIRD-PARTY-NOTICES.md, to: THIRD-PARTY-NOTICES.md }

# Runs are forked from a script, and the addon and its libraries are loaded by the system, so all
# must be real files. Forking also needs the runAsNode fuse, which is therefore left on.
asar: false
# Node-API makes one addon serve Node and Electron alike.
npmRebuild: false
publish: null

fileAssociations:
  - { ext: dat-s, name: SDPA problem, role: Viewer, mimeType: application/x-sdpa }
  - { ext: cbf, name: CBF problem, role: Viewer, mimeType: application/x-conic-benchmark }
  - { ext: lmi, name: LMI model, role: Editor, mimeType: text/x-lmi }

linux:
  target: [AppImage, tar.gz]
  category: Science
appImage:
  # The default is --no-sandbox. The launcher still adds that where the system has no user namespaces.
  executableArgs: []
mac:
  target: [dmg]
  category: public.app-category.education
  # Signed ad hoc only. The hardened runtime would refuse an addon that has no developer's signature.
  identity: "-"
  hardenedRuntime: false
win:
  target: [nsis]
nsis:
  # File associations need an installation for the whole machine.
  perMachine: true
  oneClick: false
