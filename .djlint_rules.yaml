# djlint's formatter moves spaces that readers see, so it only measures lines here.
- rule:
    name: R001
    message: Line is over 200 characters. Break it at a space, between blocks or inside a tag.
    flags: re.MULTILINE
    patterns:
      - ^.{201,}$
