<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-ictus-case">
    <comment>Ictus case</comment>
    <icon name="org.ictus.Ictus"/>
    <glob pattern="*.ictus"/>
  </mime-type>
</mime-info>
