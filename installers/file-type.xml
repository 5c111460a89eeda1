<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-fluebook">
    <comment>Fluebook job</comment>
    <sub-class-of type="application/json"/>
    <icon name="fluebook"/>
    <glob pattern="*.fluebook"/>
  </mime-type>
</mime-info>
