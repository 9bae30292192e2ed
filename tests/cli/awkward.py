"""A file of cities whose names would be markup, formulas or terminal commands if let through."""
import csv
import io

FILE_NAME = "<b>&'{{data}}\x1b[31m.csv"
NAMES = ["</script><script>console.log(1)</script>", "<img src=x onerror=console.log(2)>",
         "=1+1", "+cmd", "-2+3", "@SUM(A1)", "a, \"quoted\" one", "two\nlines", "\x1b[2Jwipe",
         "{{script}}", "]]>&amp;<!--", "Zürich 北京 🚚", "back\\slash %s %n", "\u202eturned\uffff"]
SALESMEN = ['</script><b>"&', "\x1b[2J%s\\", "é" * 500]


def cities_csv():
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(["name", "x", "y", "salesman"])
    writer.writerows([name, i * 37 % 101 - 50, i * 59 % 83 - 40, SALESMEN[(i - 1) % 3]]
                     for i, name in enumerate(NAMES))
    return text.getvalue()


def store_run(test, mechanisms="centr_b,auction_b"):
    test.write(FILE_NAME, cities_csv())
    return test.runs("--cities", FILE_NAME, "-m", 3, "--mech", mechanisms, "--clock", "work")[-1]
