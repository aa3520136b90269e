-- The Python side marks up what pandoc cannot express; this filter puts it into the document.
local format = FORMAT == "docx" and "openxml" or FORMAT

function Div(div)
  if div.classes:includes("raw") then
    return pandoc.RawBlock(format, div.attributes.verbatim)
  end
end

function Span(span)
  if span.classes:includes("raw") then
    return pandoc.RawInline(format, span.attributes.verbatim)
  elseif span.classes:includes("tex") then
    return pandoc.Math(span.attributes.display and "DisplayMath" or "InlineMath", span.attributes.tex)
  elseif span.classes:includes("note") then
    return pandoc.Note({ pandoc.Para(span.content) })
  end
end
