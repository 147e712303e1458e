# Read by "make package", which sets VERSION and ARCH.
name: fuelshed
version: ${VERSION}
arch: ${ARCH}
platform: linux
section: science
priority: optional
maintainer: The Fuelshed authors
license: MIT
description: |
  Sites forest-biomass cogeneration plants for the highest net present value
  Fuelshed chooses where to build plants, how big, and which land feeds each,
  and proves how near its plan is to the best one. Results go to PostGIS.
depends:
  - postgresql (>= 14)
  - postgresql-postgis
  - gdal-bin
  - highs | coinor-cbc
  - ca-certificates
  - passwd
suggests:
  - qgis
umask: 0o022
contents:
  - src: dist/fuelshed
    dst: /usr/bin/fuelshed
  - src: packaging/fuelshed.service
    dst: /usr/lib/systemd/system/fuelshed.service
  - src: packaging/environment
    dst: /etc/fuelshed/environment
    type: config|noreplace
    file_info:
      mode: 0o600
  - src: dist/fuelshed.bash
    dst: /usr/share/bash-completion/completions/fuelshed
  - src: dist/fuelshed.zsh
    dst: /usr/share/zsh/vendor-completions/_fuelshed
  - src: dist/fuelshed.fish
    dst: /usr/share/fish/vendor_completions.d/fuelshed.fish
  - src: LICENSE
    dst: /usr/share/doc/fuelshed/copyright
  - src: docs/*.md
    dst: /usr/share/doc/fuelshed/
  - src: docs/images/*.png
    dst: /usr/share/doc/fuelshed/images/
scripts:
  postinstall: packaging/postinst.sh
  preremove: packaging/prerm.sh
  postremove: packaging/postrm.sh
