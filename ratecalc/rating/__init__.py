"""Plans, rates tables, the age curve, periods, service areas and a household's premium."""
