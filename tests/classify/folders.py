"""Folders for tests to classify."""

CHINA = {
    "yes/1.txt": "Chinese Beijing Chinese",
    "yes/2.txt": "Chinese Chinese Shanghai",
    "yes/3.txt": "Chinese Macao",
    "no/4.txt": "Tokyo Japan Chinese",
    "5.txt": "Chinese Chinese Chinese Tokyo Japan",
}
CHINA_LABELS = {name: name.split("/")[0] for name in CHINA if "/" in name}

PAPERS = {
    "bills/gas.txt": "invoice for gas, payment due",
    "bills/old/rent.txt": "invoice for rent, payment overdue",
    "bills/water.txt": "water invoice, payment received",
    "food/bread.txt": "recipe: bake flour with salt",
    "food/cake.txt": "recipe: bake flour with sugar",
    "food/soup.txt": "recipe: simmer onions with salt",
    "inbox/phone.txt": "phone invoice, payment due",
    "inbox/pie.txt": "recipe: bake apples with flour and sugar",
    "inbox/salt.txt": "the price of salt",
}
