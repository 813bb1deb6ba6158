{{define "group"}}<p:nvGrpSpPr><p:cNvPr id="1" name=""/><p:cNvGrpSpPr/><p:nvPr/></p:nvGrpSpPr><p:grpSpPr/>{{end}}
{{define "place"}}<a:off x="{{emu .X}}" y="{{emu .Y}}"/><a:ext cx="{{emu .W}}" cy="{{emu .H}}"/>{{end}}
{{define "shape"}}<p:spPr><a:xfrm>{{template "place" .}}</a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom></p:spPr>{{end}}
{{define "frame"}}<a:bodyPr wrap="square" lIns="0" tIns="0" rIns="0" bIns="0" anchor="{{.}}"><a:normAutofit/></a:bodyPr>{{end}}
{{define "held"}}<p:cNvSpPr><a:spLocks noGrp="1"/></p:cNvSpPr><p:nvPr><p:ph {{.}}/></p:nvPr></p:nvSpPr>{{end}}
{{define "words"}}<a:p><a:r><a:rPr lang="en-GB"/><a:t>{{text .}}</a:t></a:r></a:p>{{end}}
{{define "inherit"}}<p:spPr/><p:txBody><a:bodyPr/><a:lstStyle/>{{end}}
{{define "scheme"}}<a:solidFill><a:schemeClr val="{{.}}"/></a:solidFill>{{end}}
{{define "number"}}<a:p><a:fld id="{7B1C7A52-4E0D-4B7A-9C1E-1C7C05000001}" type="slidenum"><a:rPr lang="en-GB"/><a:t>{{.}}</a:t></a:fld></a:p>{{end}}

{{define "master"}}
<p:sldMaster {{template "spaces"}}>
<p:cSld><p:bg><p:bgRef idx="1001"><a:schemeClr val="bg1"/></p:bgRef></p:bg><p:spTree>{{template "group"}}
<p:sp><p:nvSpPr><p:cNvPr id="2" name="Title"/>{{template "held" `type="title"`}}{{template "shape" .Title}}
<p:txBody>{{template "frame" "ctr"}}<a:lstStyle/>{{template "words" "Title"}}</p:txBody></p:sp>
<p:sp><p:nvSpPr><p:cNvPr id="5" name="Text"/>{{template "held" `type="body" idx="1"`}}{{template "shape" .Body}}
<p:txBody>{{template "frame" "t"}}<a:lstStyle/>{{template "words" "Text"}}</p:txBody></p:sp>
<p:sp><p:nvSpPr><p:cNvPr id="3" name="Footer"/>{{template "held" `type="ftr" sz="quarter" idx="3"`}}{{template "shape" .Foot}}
<p:txBody>{{template "frame" "ctr"}}<a:lstStyle><a:lvl1pPr algn="l"><a:defRPr sz="{{size .FooterSize}}">{{template "scheme" "tx2"}}<a:latin typeface="Arial"/></a:defRPr></a:lvl1pPr></a:lstStyle>{{template "words" .Footer}}</p:txBody></p:sp>
<p:sp><p:nvSpPr><p:cNvPr id="4" name="Slide number"/>{{template "held" `type="sldNum" sz="quarter" idx="4"`}}{{template "shape" .Number}}
<p:txBody>{{template "frame" "ctr"}}<a:lstStyle><a:lvl1pPr algn="r"><a:defRPr sz="{{size .FooterSize}}">{{template "scheme" "tx2"}}<a:latin typeface="Arial"/></a:defRPr></a:lvl1pPr></a:lstStyle>{{template "number" "‹#›"}}</p:txBody></p:sp>
</p:spTree></p:cSld>
<p:clrMap bg1="lt1" tx1="dk1" bg2="lt2" tx2="dk2" accent1="accent1" accent2="accent2" accent3="accent3" accent4="accent4" accent5="accent5" accent6="accent6" hlink="hlink" folHlink="folHlink"/>
<p:sldLayoutIdLst>{{range .Layouts}}<p:sldLayoutId id="214748365{{.}}" r:id="rId{{.}}"/>{{end}}</p:sldLayoutIdLst>
<p:txStyles>
<p:titleStyle><a:lvl1pPr algn="l"><a:defRPr sz="{{size .TitleSize}}" b="1">{{template "scheme" "tx1"}}<a:latin typeface="+mj-lt"/></a:defRPr></a:lvl1pPr></p:titleStyle>
<p:bodyStyle><a:lvl1pPr marL="0" indent="0" algn="l"><a:buNone/><a:defRPr sz="{{size .BodySize}}">{{template "scheme" "tx1"}}<a:latin typeface="+mn-lt"/></a:defRPr></a:lvl1pPr></p:bodyStyle>
<p:otherStyle><a:lvl1pPr><a:defRPr sz="{{size .BodySize}}">{{template "scheme" "tx1"}}<a:latin typeface="+mn-lt"/></a:defRPr></a:lvl1pPr></p:otherStyle>
</p:txStyles>
</p:sldMaster>
{{end}}

{{define "master links"}}
{{template "links"}}
{{range .Layouts}}<Relationship Id="rId{{.}}" {{template "link" "slideLayout"}} Target="../slideLayouts/slideLayout{{.}}.xml"/>{{end}}
<Relationship Id="rId9" {{template "link" "theme"}} Target="../theme/theme1.xml"/>
</Relationships>
{{end}}

{{define "layout links"}}
{{template "links"}}<Relationship Id="rId1" {{template "link" "slideMaster"}} Target="../slideMasters/slideMaster1.xml"/></Relationships>
{{end}}

{{define "footer"}}<p:sp><p:nvSpPr><p:cNvPr id="3" name="Footer"/>{{template "held" `type="ftr" sz="quarter" idx="10"`}}{{template "inherit"}}{{template "words" .}}</p:txBody></p:sp>{{end}}
{{define "numbered"}}<p:sp><p:nvSpPr><p:cNvPr id="4" name="Slide number"/>{{template "held" `type="sldNum" sz="quarter" idx="11"`}}{{template "inherit"}}{{template "number" .}}</p:txBody></p:sp>{{end}}
{{define "end"}}</p:spTree></p:cSld><p:clrMapOvr><a:masterClrMapping/></p:clrMapOvr>{{end}}
{{define "layout title"}}<p:sp><p:nvSpPr><p:cNvPr id="2" name="Title"/>{{template "held" `type="title"`}}{{template "inherit"}}{{template "words" "Title"}}</p:txBody></p:sp>{{end}}
{{define "layout end"}}{{template "footer" .Footer}}{{template "numbered" "‹#›"}}{{template "end"}}</p:sldLayout>{{end}}

{{define "layout 1"}}
<p:sldLayout {{template "spaces"}} type="title" preserve="1"><p:cSld name="Title Slide"><p:spTree>{{template "group"}}
<p:sp><p:nvSpPr><p:cNvPr id="6" name="Band"/><p:cNvSpPr/><p:nvPr userDrawn="1"/></p:nvSpPr>
<p:spPr><a:xfrm><a:off x="0" y="0"/><a:ext cx="{{emu 18.0}}" cy="{{emu .Page.H}}"/></a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom>{{template "scheme" "accent1"}}<a:ln><a:noFill/></a:ln></p:spPr></p:sp>
<p:sp><p:nvSpPr><p:cNvPr id="2" name="Title"/>{{template "held" `type="ctrTitle"`}}{{template "shape" .Cover}}
<p:txBody>{{template "frame" "b"}}<a:lstStyle><a:lvl1pPr><a:defRPr sz="{{size .CoverSize}}"/></a:lvl1pPr></a:lstStyle>{{template "words" "Title"}}</p:txBody></p:sp>
<p:sp><p:nvSpPr><p:cNvPr id="5" name="Subtitle"/>{{template "held" `type="subTitle" idx="1"`}}{{template "shape" .Subtitle}}
<p:txBody>{{template "frame" "t"}}<a:lstStyle/>{{template "words" "Subtitle"}}</p:txBody></p:sp>
{{template "layout end" .}}
{{end}}

{{define "layout 2"}}
<p:sldLayout {{template "spaces"}} type="titleOnly" preserve="1"><p:cSld name="Title Only"><p:spTree>{{template "group"}}
{{template "layout title"}}
{{template "layout end" .}}
{{end}}

{{define "layout 3"}}
<p:sldLayout {{template "spaces"}} type="obj" preserve="1"><p:cSld name="Title and Content"><p:spTree>{{template "group"}}
{{template "layout title"}}
<p:sp><p:nvSpPr><p:cNvPr id="5" name="Text"/>{{template "held" `idx="1"`}}{{template "inherit"}}{{template "words" "Text"}}</p:txBody></p:sp>
{{template "layout end" .}}
{{end}}
