{{define "fill"}}<a:solidFill><a:srgbClr val="{{hex .}}"/></a:solidFill>{{end}}
{{define "letters"}}lang="en-GB" sz="{{size .Size}}" b="{{if .Bold}}1{{else}}0{{end}}">{{template "fill" .Ink}}{{end}}

{{define "paragraph"}}
<a:p><a:pPr algn="{{if .Style.Align}}r{{else}}l{{end}}">
<a:lnSpc><a:spcPts val="{{size (leading .Style)}}"/></a:lnSpc><a:spcBef><a:spcPts val="{{size .Above}}"/></a:spcBef>
</a:pPr>
{{if .Text}}<a:r><a:rPr {{template "letters" .Style}}</a:rPr><a:t>{{text .Text}}</a:t></a:r>{{end}}
<a:endParaRPr {{template "letters" .Style}}</a:endParaRPr>
</a:p>
{{end}}

{{define "table"}}
<p:graphicFrame>
<p:nvGraphicFramePr><p:cNvPr id="{{.ID}}" name="Table {{.ID}}"/><p:cNvGraphicFramePr><a:graphicFrameLocks noGrp="1"/></p:cNvGraphicFramePr><p:nvPr/></p:nvGraphicFramePr>
<p:xfrm>{{template "place" .Box}}</p:xfrm>
<a:graphic><a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/table"><a:tbl><a:tblPr firstRow="1"/>
<a:tblGrid>{{range .Widths}}<a:gridCol w="{{emu .}}"/>{{end}}</a:tblGrid>
{{range $row, $cells := .Rows}}
<a:tr h="{{emu (index $.Heights $row)}}">
{{range $cells}}
<a:tc><a:txBody><a:bodyPr/><a:lstStyle/>{{template "paragraph" .}}</a:txBody>
<a:tcPr marL="{{emu $.Across}}" marR="{{emu $.Across}}" marT="{{emu $.Down}}" marB="{{emu $.Down}}">
<a:lnL w="0"><a:noFill/></a:lnL><a:lnR w="0"><a:noFill/></a:lnR>
<a:lnT w="9525"><a:solidFill><a:srgbClr val="DFE3E9"/></a:solidFill></a:lnT><a:lnB w="9525"><a:solidFill><a:srgbClr val="DFE3E9"/></a:solidFill></a:lnB>
{{if .Plate.A}}{{template "fill" .Plate}}{{else}}<a:noFill/>{{end}}
</a:tcPr></a:tc>
{{end}}
</a:tr>
{{end}}
</a:tbl></a:graphicData></a:graphic>
</p:graphicFrame>
{{end}}

{{define "slide"}}
<p:sld {{template "spaces"}}><p:cSld><p:spTree>{{template "group"}}
<p:sp><p:nvSpPr><p:cNvPr id="2" name="Title"/>
{{if eq .Layout 1}}{{template "held" `type="ctrTitle"`}}{{else}}{{template "held" `type="title"`}}{{end}}
{{template "inherit"}}<a:p><a:r><a:rPr lang="en-GB"{{with .TitleSize}} sz="{{size .}}"{{end}}/><a:t>{{text .Title}}</a:t></a:r></a:p></p:txBody></p:sp>
{{range .Pictures}}
<p:pic><p:nvPicPr><p:cNvPr id="{{.ID}}" name="Figure {{.ID}}" descr="{{text .Description}}"/><p:cNvPicPr><a:picLocks noChangeAspect="1"/></p:cNvPicPr><p:nvPr/></p:nvPicPr>
<p:blipFill><a:blip r:embed="rId{{.ID}}"/><a:stretch><a:fillRect/></a:stretch></p:blipFill>{{template "shape" .Box}}</p:pic>
{{end}}
{{range .Tables}}{{template "table" .}}{{end}}
{{range .Texts}}
<p:sp><p:nvSpPr><p:cNvPr id="{{.ID}}" name="Text {{.ID}}"/>
{{if not .Body}}<p:cNvSpPr txBox="1"/><p:nvPr/></p:nvSpPr>{{template "shape" .Box}}<p:txBody><a:bodyPr wrap="square" lIns="0" tIns="0" rIns="0" bIns="0"><a:noAutofit/></a:bodyPr><a:lstStyle/>
{{else if eq $.Layout 1}}{{template "held" `type="subTitle" idx="1"`}}{{template "inherit"}}
{{else}}{{template "held" `idx="1"`}}{{template "inherit"}}{{end}}
{{range .Paragraphs}}{{template "paragraph" .}}{{end}}
</p:txBody></p:sp>
{{end}}
{{template "footer" .Footer}}{{template "numbered" .Number}}{{template "end"}}
</p:sld>
{{end}}

{{define "slide links"}}
{{template "links"}}
<Relationship Id="rId1" {{template "link" "slideLayout"}} Target="../slideLayouts/slideLayout{{.Layout}}.xml"/>
{{range .Pictures}}<Relationship Id="rId{{.ID}}" {{template "link" "image"}} Target="../media/{{.File}}"/>{{end}}
</Relationships>
{{end}}
