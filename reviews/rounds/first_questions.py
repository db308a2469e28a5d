"""What the library of standard questions starts with: topics of past letters, in our own words."""

FIRST_QUESTIONS = {
    "Benefits and plan factors": {
        "Where changes in cost sharing enter": (
            "Please show where the changes in cost sharing since last year enter the rate "
            "development, and confirm that they are counted only once."
        ),
        "Benefit changes by plan": (
            "For each plan, please list the changes in benefits and cost sharing since last year, "
            "with the effect of each on the plan's rate."
        ),
        "Support for the pricing AVs": (
            "Please give quantitative support for the pricing AVs in Table 10.\n\n"
            "a. Describe the model, and the data on which it rests.\n"
            "b. Show paid and allowed claims PMPM for each plan.\n"
            "c. Confirm that no AV reflects the morbidity of the plan's own members."
        ),
        "Induced utilization": (
            "Please show, for each plan, projected membership, the AV, and "
            "the induced utilization factor before and after normalization."
        ),
        "Derivation of the paid-to-allowed ratio": (
            "Please show how the projected paid-to-allowed ratio was derived, and reconcile it to "
            "the ratio of the experience period."
        ),
    },
    "Compliance": {
        "The federal copy of the URRT": (
            "Please confirm that the URRT filed with CMS matches the one in this filing, and "
            "that it will be replaced whenever this one is revised."
        ),
        "Compliance with the instructions": (
            "Please certify that the filing follows the federal Unified Rate Review instructions "
            "and the Department's guidance for the year, or list each departure and its reason."
        ),
    },
    "Expenses, taxes and fees": {
        "Derivation of commissions": (
            "Please show how the provision for commissions follows from their schedule and "
            "from the share of members expected to enroll through a broker."
        ),
        "Derivation of income tax": (
            "Please show how the provision for federal income tax was derived, including the tax "
            "rate and the profit to which it applies."
        ),
        "Derivation of the health insurer fee": (
            "If the health insurer fee applies to the plan year, please show how its provision was "
            "derived from the national amount and the issuer's share of premium."
        ),
    },
    "Experience and enrollment": {
        "Date of current enrollment": (
            "Please give the date as of which current enrollment is stated, and confirm that the "
            "URRT and the PA exhibits use the same date."
        ),
        "Units behind Other Medical": (
            "Please list the services in Other Medical, with the unit of measure, the number of "
            "units and the cost per unit of each."
        ),
        "Large claims": (
            "Please explain how large claims in the experience period were treated.\n\n"
            "a. Give any pooling point, with the claims removed and the charge added back.\n"
            "b. Describe any adjustment for claims that are not expected to recur."
        ),
    },
    "Financial results": {
        "Five years of financial results": (
            "For each of the last five years in this market, please give member months, premium, "
            "claims, risk adjustment, expenses and the gain or loss, both as priced and as they "
            "turned out."
        ),
        "Incentive pools and reserves": (
            "Please state whether claims include payments from provider incentive pools or changes "
            "in reserves. If so, give the amounts for the experience and projection periods."
        ),
        "Derivation of the MLR": (
            "Please show the projected medical loss ratio by the federal formula, with each "
            "item of its numerator and denominator and any credibility adjustment."
        ),
    },
    "Risk adjustment and reinsurance": {
        "Derivation of projected risk adjustment": (
            "Please show each step from the experience period's risk adjustment transfer to the "
            "projected one, with support for each assumption."
        ),
        "Risk adjustment by the federal formula": (
            "Please state the projected transfer in the terms of the federal formula.\n\n"
            "a. Give the risk score, AV, rating factor, induced demand factor and geographic cost "
            "factor, for the issuer and for the market.\n"
            "b. Give the statewide average premium assumed."
        ),
        "Updating risk adjustment": (
            "Please say whether, and how, the projection will be updated when CMS publishes the "
            "final transfers for the experience year."
        ),
        "Risk adjustment data validation": (
            "Please state whether the projected transfer allows for the results of risk adjustment "
            "data validation, and give the amount of any allowance."
        ),
        "Removing an allowance for data validation": (
            "Please remove any allowance for risk adjustment data validation from the projected "
            "transfer, and show the effect on the rates."
        ),
        "Private reinsurance": (
            "Please confirm that no private reinsurance covers this business, or else describe the "
            "treaty and show where its premiums and recoveries enter the rates."
        ),
    },
}
