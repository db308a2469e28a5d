"""What all pages share: access, navigation, forms and refusals."""
