"""The sample's rates in the other federal layouts, and small made-up federal templates."""

from tests.support.files.resaving import Sheet, sheets_of

PUF_HEADER = [
    "BusinessYear",
    "StateCode",
    "IssuerId",
    "SourceName",
    "ImportDate",
    "RateEffectiveDate",
    "RateExpirationDate",
    "PlanId",
    "RatingAreaId",
    "Tobacco",
    "Age",
    "IndividualRate",
    "IndividualTobaccoRate",
    "Couple",
    "PrimarySubscriberAndOneDependent",
]


def sample_rates():
    """Plan, area, tobacco, age and the two rates of each row of khpc-2020."""
    return sheets_of("khpc-2020/rates.xls")[0].rows[13:]


def puf_rows(rates, start="2020-01-01", end="2020-12-31"):
    return [
        [start[:4], rate[0][5:7], rate[0][:5], "SERFF", "2019-08-01", start, end, *rate, "", ""]
        for rate in rates
    ]


def rates_xml(rates, wrapped=False):
    def element(name, value):
        return f"<{name}><cellValue>{value}</cellValue></{name}>\n"

    names = "planId rateAreaId tobacco ageNumber primaryEnrollee primaryEnrolleeTobacco"
    dates = element("effectiveDate", "2020-01-01") + element("expirationDate", "2020-12-31")
    items = "".join(
        f"<items>{dates}{''.join(map(element, names.split(), rate))}</items>\n" for rate in rates
    )
    header = f"<templateVersion>v9.0</templateVersion>{element('issuerId', '53789')}"
    body, root = f"<header>{header}</header>{items}", "qhpApplicationRateGroupVO"
    if wrapped:
        body, root = f"<{root}>{body}</{root}>", "qhpApplicationRateGroupListVO"
    return f'<?xml version="1.0"?>\n<{root} xmlns="http://vo.ffe.cms.hhs.gov">{body}</{root}>'


def plans_and_benefits():
    package = [
        ["2024 Plans & Benefits Template v13.0"],
        ["HIOS Issuer ID*", "99901", "", "To use this template, please review the user guide."],
        ["Issuer State*", "PA"],
        ["Market Coverage*", "SHOP (Small Group)"],
        [
            *("HIOS Plan ID*\n(Standard Component)", "Plan Marketing Name*", "HIOS Product ID*"),
            *("Network ID*", "Service Area ID*", "Level of Coverage*", "QHP/Non-QHP*"),
        ],
        ["99901PA0010001", "Example 1", "99901PA001", "PAN001", "PAS001", "Silver", "Both"],
        ["99901PA0010002", "Example 2", "99901PA001", "PAN001", "PAS002", "Gold", "Both"],
        [],
        ["Benefit Information"],
        ["Specialist Visit", "", "Yes"],
    ]
    total = "Maximum Out of Pocket for Medical and Drug EHB Benefits (Total)"
    no_family = "per person not applicable | per group not applicable"
    variances = [
        ["", "", "", total, "", "", "", "Medical EHB Deductible"],
        ["", "", "", "In Network", "", "Out of Network", "", "In Network"],
        [
            "HIOS Plan ID\n(Standard Component + Variant)",
            *("Issuer Actuarial Value", "AV Calculator Output Number*"),
            *("Individual", "Family") * 2,
            "Individual",
        ],
        [
            *("99901PA0010001-01", "", "70.12%", "$9,100", "$9100 per person | $18200 per group"),
            *("$20,000", "$20000 per person | $40000 per group", "$4,000"),
        ],
        ["99901PA0010002-00", "80.5%", "79%", "Not Applicable", no_family, "$1", no_family, "$0"],
    ]
    return [Sheet("Benefits Package 1", package), Sheet("Cost Share Variances 1", variances)]


def service_areas():
    rows = [
        ["2024 Service Area v13.0"],
        ["HIOS Issuer ID:*", "99901"],
        ["Issuer State:*", "PA"],
        ["Service Area ID*", "Service Area Name*", "State*", "County Name", "Partial County"],
        ["Required:\nEnter the Service Area ID", "Required:", "Required:", "Required if", ""],
        ["PAS001", "Statewide", "Yes", "", ""],
        ["PAS002", "Central", "No", "Adams - 42001", "No"],
        ["PAS002", "Central", "No", "York - 42133", "Yes"],
    ]
    return [Sheet("Service Areas", rows)]
