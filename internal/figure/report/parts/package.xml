{{define "spaces"}}xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main" xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships" xmlns:p="http://schemas.openxmlformats.org/presentationml/2006/main"{{end}}
{{define "links"}}<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{{end}}
{{define "link"}}Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/{{.}}"{{end}}
{{define "type"}}ContentType="application/vnd.openxmlformats-officedocument.{{.}}+xml"{{end}}

{{define "types"}}
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="xml" ContentType="application/xml"/>
<Default Extension="png" ContentType="image/png"/>
<Override PartName="/docProps/core.xml" ContentType="application/vnd.openxmlformats-package.core-properties+xml"/>
<Override PartName="/docProps/app.xml" {{template "type" "extended-properties"}}/>
<Override PartName="/ppt/presentation.xml" {{template "type" "presentationml.presentation.main"}}/>
<Override PartName="/ppt/presProps.xml" {{template "type" "presentationml.presProps"}}/>
<Override PartName="/ppt/tableStyles.xml" {{template "type" "presentationml.tableStyles"}}/>
<Override PartName="/ppt/theme/theme1.xml" {{template "type" "theme"}}/>
<Override PartName="/ppt/slideMasters/slideMaster1.xml" {{template "type" "presentationml.slideMaster"}}/>
{{range .Layouts}}<Override PartName="/ppt/slideLayouts/slideLayout{{.}}.xml" {{template "type" "presentationml.slideLayout"}}/>{{end}}
{{range .Slides}}<Override PartName="/ppt/slides/slide{{.Number}}.xml" {{template "type" "presentationml.slide"}}/>{{end}}
</Types>
{{end}}

{{define "root links"}}
{{template "links"}}
<Relationship Id="rId1" {{template "link" "officeDocument"}} Target="ppt/presentation.xml"/>
<Relationship Id="rId2" Type="http://schemas.openxmlformats.org/package/2006/relationships/metadata/core-properties" Target="docProps/core.xml"/>
<Relationship Id="rId3" {{template "link" "extended-properties"}} Target="docProps/app.xml"/>
</Relationships>
{{end}}

{{define "core"}}
<cp:coreProperties xmlns:cp="http://schemas.openxmlformats.org/package/2006/metadata/core-properties" xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dcterms="http://purl.org/dc/terms/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
<dc:title>{{text .Label}}</dc:title>
<dc:creator>{{text .Program}}</dc:creator>
<dcterms:created xsi:type="dcterms:W3CDTF">{{.Made}}</dcterms:created>
</cp:coreProperties>
{{end}}

{{define "app"}}
<Properties xmlns="http://schemas.openxmlformats.org/officeDocument/2006/extended-properties">
<Application>Ictus</Application>
<Slides>{{len .Slides}}</Slides>
</Properties>
{{end}}

{{define "presentation"}}
<p:presentation {{template "spaces"}} autoCompressPictures="0">
<p:sldMasterIdLst><p:sldMasterId id="2147483648" r:id="rId1"/></p:sldMasterIdLst>
<p:sldIdLst>{{range .Slides}}<p:sldId id="{{plus .Number 255}}" r:id="rId{{plus .Number 4}}"/>{{end}}</p:sldIdLst>
<p:sldSz cx="{{emu .Page.W}}" cy="{{emu .Page.H}}"/>
<p:notesSz cx="6858000" cy="9144000"/>
</p:presentation>
{{end}}

{{define "presentation links"}}
{{template "links"}}
<Relationship Id="rId1" {{template "link" "slideMaster"}} Target="slideMasters/slideMaster1.xml"/>
<Relationship Id="rId2" {{template "link" "theme"}} Target="theme/theme1.xml"/>
<Relationship Id="rId3" {{template "link" "presProps"}} Target="presProps.xml"/>
<Relationship Id="rId4" {{template "link" "tableStyles"}} Target="tableStyles.xml"/>
{{range .Slides}}<Relationship Id="rId{{plus .Number 4}}" {{template "link" "slide"}} Target="slides/slide{{.Number}}.xml"/>{{end}}
</Relationships>
{{end}}

{{define "properties"}}<p:presentationPr {{template "spaces"}}/>{{end}}

{{define "table styles"}}<a:tblStyleLst xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main" def="{5C22544A-7EE6-4342-B048-85BDC9FD1C3A}"/>{{end}}

{{define "font"}}<a:latin typeface="Arial"/><a:ea typeface=""/><a:cs typeface=""/>{{end}}
{{define "own fill"}}<a:solidFill><a:schemeClr val="phClr"/></a:solidFill>{{end}}

{{define "theme"}}
<a:theme xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main" name="Ictus"><a:themeElements>
<a:clrScheme name="Ictus">
<a:dk1><a:srgbClr val="{{hex .Theme.Ink}}"/></a:dk1><a:lt1><a:srgbClr val="{{hex .Theme.Background}}"/></a:lt1>
<a:dk2><a:srgbClr val="{{hex .Theme.Muted}}"/></a:dk2><a:lt2><a:srgbClr val="{{hex .Theme.Panel}}"/></a:lt2>
<a:accent1><a:srgbClr val="{{hex .Theme.Accent}}"/></a:accent1>
{{range $i := 5}}<a:accent{{plus $i 2}}><a:srgbClr val="{{hex ($.Theme.Series (plus $i 1))}}"/></a:accent{{plus $i 2}}>{{end}}
<a:hlink><a:srgbClr val="{{hex .Theme.Accent}}"/></a:hlink><a:folHlink><a:srgbClr val="{{hex .Theme.Muted}}"/></a:folHlink>
</a:clrScheme>
<a:fontScheme name="Ictus"><a:majorFont>{{template "font"}}</a:majorFont><a:minorFont>{{template "font"}}</a:minorFont></a:fontScheme>
<a:fmtScheme name="Ictus">
<a:fillStyleLst>{{range 3}}{{template "own fill"}}{{end}}</a:fillStyleLst>
<a:lnStyleLst>{{range 3}}<a:ln w="12700">{{template "own fill"}}</a:ln>{{end}}</a:lnStyleLst>
<a:effectStyleLst>{{range 3}}<a:effectStyle><a:effectLst/></a:effectStyle>{{end}}</a:effectStyleLst>
<a:bgFillStyleLst>{{range 3}}{{template "own fill"}}{{end}}</a:bgFillStyleLst>
</a:fmtScheme>
</a:themeElements></a:theme>
{{end}}
