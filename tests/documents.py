"""A Documents folder like a real person's, for looking at the window. Everything in it is made up.

python -m tests.documents FOLDER
"""

import io
import os
import sys
import time
from email.utils import formatdate
from pathlib import Path
from xml.sax.saxutils import escape

from PIL import Image, ImageDraw, ImageFont

from tests.folders import write_files
from tests.readers import builders

POLICY = """HOME INSURANCE: POLICY SCHEDULE 2026

Policy number: HX-48213-07
Insured address: 14 Alder Lane
Period of insurance: 1 March 2026 to 28 February 2027

What is covered
Your home insurance covers the building and its contents against fire, storm,
theft and the escape of water. Bicycles are covered away from the home.

Buildings: 310,000      Contents: 45,000      Excess: 250
Annual premium: 412.60, paid monthly by direct debit.

How to claim
Tell us within 30 days, and quote your policy number. Keep receipts, and take
photographs of any damage before it is repaired."""
CLAIM = (
    "Thank you for the photographs of the kitchen ceiling. Water damage from a burst pipe is "
    "covered by your home insurance, less the excess of 250. An assessor will call on Tuesday."
)
KITCHEN = """# Kitchen renovation

The fitter starts on **9 November**, and needs the room *empty* by then.

## To do

- [x] Get three quotes
- [x] Tell the insurance company about the work
- [ ] Choose the worktop: oak or [quartz](https://worktops.example/quartz)

## Budget

| Item | Quoted | Paid |
| --- | ---: | ---: |
| Cabinets | 4,200 | 2,100 |
| Worktop | 1,350 | 0 |
| Plumbing | 780 | 0 |

> Keep a tenth of the budget back for surprises.
"""
BUDGET = {
    "Monthly": [
        ("Item", "January", "February", "March", "Notes"),
        ("Mortgage", 1150, 1150, 1150, "fixed until 2028"),
        ("Groceries", 486.2, 451.75, 502.1, ""),
        ("Electricity and gas", 142, 138, 117, ""),
        ("Home insurance", 33.1, 33.1, 34.38, "renewed in March"),
        ("Car insurance", 41.5, 41.5, 41.5, ""),
        ("Dentist", "", 85, "", "check-up"),
        ("Holiday fund", 150, 150, 200, "Lisbon"),
    ],
    "Savings": [("Goal", "Target", "Saved"), ("Kitchen", 7000, 5400), ("Lisbon", 1800, 1250)],
}


def _page(text):
    """A sheet of paper as a scanner sees it."""
    picture = Image.new("L", (1240, 1754), 250)
    font = ImageFont.load_default(30)
    ImageDraw.Draw(picture).multiline_text((130, 160), text, 20, font, spacing=18)
    return picture


def _seascape(sky):
    picture = Image.new("RGB", (1200, 800), sky)
    draw = ImageDraw.Draw(picture)
    draw.ellipse((820, 130, 980, 290), "#ffe9a8")
    draw.rectangle((0, 470, 1200, 800), "#1f6f94")
    draw.polygon([(0, 520), (420, 610), (760, 800), (0, 800)], "#e8d3a0")
    return picture


def _saved(picture, kind):
    picture.save(buffer := io.BytesIO(), kind, resolution=150)
    return buffer.getvalue()


def _workbook(sheets):
    def cell(value):
        if isinstance(value, str):
            return f'<c t="inlineStr"><is><t>{escape(value)}</t></is></c>'
        return f"<c><v>{value}</v></c>"

    return builders.xlsx(
        {
            name: builders.rows(*("".join(map(cell, row)) for row in rows))
            for name, rows in sheets.items()
        }
    )


def _letter(*paragraphs):
    return builders.docx("".join(map(builders.paragraph, paragraphs)))


def _mail(subject, body, age):
    sent = formatdate(time.time() - 86_400 * age)
    headers = f"From: Oakfield Mutual <office@oakfield.example>\nDate: {sent}\n"
    return headers.encode() + builders.eml(body, subject)


def _files():
    """Each file's age in days, and its content."""
    pdf = builders.pdf
    return {
        "House/Home insurance policy 2026.pdf": (
            41,
            pdf(POLICY, "Exclusions\n\nThis insurance does not cover wear and tear, or damp."),
        ),
        "House/Letter to the insurer - water damage.docx": (
            19,
            _letter(
                "Claim for water damage",
                "On 2 October a pipe burst above the kitchen. I wish to claim under my home "
                "insurance, and enclose photographs and the plumber's invoice.",
            ),
        ),
        "House/Kitchen renovation.md": (2, KITCHEN),
        "House/Boiler manual.pdf": (
            700,
            pdf(*(f"Boiler manual, part {n}\n\nKeep the pressure at 1 to 2 bar." for n in "123")),
        ),
        "Mail/Your claim has been accepted.eml": (
            12,
            _mail("Your claim has been accepted", CLAIM, 12),
        ),
        "Mail/Archive.mbox": (
            200,
            builders.mbox(
                _mail(
                    "Renewal reminder", "Your car insurance ends on 30 June. Renew it online.", 200
                ),
                _mail("A change of address", "We have noted that you now live in Alder Lane.", 420),
            ),
        ),
        "Money/Household budget 2026.xlsx": (1, _workbook(BUDGET)),
        "Money/Bank/statement_2026-09.csv": (
            70,
            "Date,Payee,Amount\n2026-09-01,Mortgage,-1150.00\n"
            '2026-09-03,"Bakery, High Street",-6.40\n2026-09-25,Salary,2890.00\n',
        ),
        "Money/Tax/TaxReturn2025_final(2).pdf": (
            230,
            pdf("Tax return for 2025\n\nIncome from employment: 41,300\nTax already paid: 5,746"),
        ),
        "Money/Tax/payslip (protected).pdf": (25, builders.protected_pdf()),
        "Scans/Scan_20260312_0001.pdf": (
            280,
            _saved(_page("INVOICE 2291\n\nRepair of a burst pipe\nTotal due: 186.00"), "PDF"),
        ),
        "Scans/passport.png": (900, _saved(_page("PASSPORT\n\nValid until 2033"), "PNG")),
        "Photos/Lisbon 2026/Beach at Cascais.jpg": (130, _saved(_seascape("#8ecbf0"), "JPEG")),
        "Photos/Lisbon 2026/IMG_4471.JPG": (131, _saved(_seascape("#f4a261"), "JPEG")),
        "Travel/Lisbon itinerary.docx": (
            140,
            _letter("Lisbon, 4 to 11 August", "Take the passports and the travel insurance card."),
        ),
        "Travel/tickets.zip": (
            150,
            builders.zipped({"Boarding pass.pdf": pdf("Boarding pass\n\nTo Lisbon, seat 14A")}),
        ),
        "Work/Quarterly review.pptx": (6, builders.pptx("Third quarter", "The budget for 2027")),
        "Work/CV 2026.docx": (95, _letter("Curriculum vitae", "Eight years as a surveyor.")),
        "Work/old/CV 2026 - Copy.docx": (
            95,
            _letter("Curriculum vitae", "Eight years as a surveyor."),
        ),
        "Notes/Rezept für Käsespätzle.txt": (
            400,
            "Käsespätzle\n\nDie Zwiebeln langsam in Butter bräunen, und die Spätzle mit dem "
            "geriebenen Bergkäse schichten. Zehn Minuten im Ofen überbacken.\n",
        ),
        "Notes/Cours de français, leçon 12.md": (
            8,
            "# Leçon 12\n\nAu marché : je voudrais un kilo de pommes et une **baguette**.\n",
        ),
        "todo.txt": (0, "Book the dentist.\nReturn the library books.\nOrder the worktop.\n"),
    }


def write_documents(folder):
    files, now = _files(), time.time()
    write_files(folder, {name: content for name, (_, content) in files.items()})
    for name, (days, _) in files.items():
        os.utime(folder / name, (now - 86_400 * days - 600,) * 2)


if __name__ == "__main__":
    write_documents(Path(sys.argv[1]))
