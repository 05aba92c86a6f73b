"""Running emitted code on the real engines. Each function takes rows of arguments, and gives rows or None."""

import contextlib
import glob
import json
import os
import re
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

import duckdb
import openpyxl
import sqlglot
from sqlglot import exp

MAIN = """
#include <stdio.h>
#include "job.h"
int main(void) {
    double in[3], out[3] = {0};
    while (scanf("%lf %lf %lf", in, in + 1, in + 2) == 3) {
        if (job(in, out)) puts("null");
        else printf("[%.17g, %.17g, %.17g]\\n", out[0], out[1], out[2]);
    }
    return 0;
}
"""


def run(*words, **options):
    done = subprocess.run(words, text=True, capture_output=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def outputs(code):
    return ("lat", "lon") if "job_lat(" in code else ("x", "y")


def or_none(rows):
    assert all((a is None) == (b is None) for a, b in rows)
    return [None if row[0] is None else row for row in rows]


def c(code, rows):
    Path("job.h").write_text(code)
    Path("main.c").write_text(MAIN)
    run("gcc", "-std=c99", "-pedantic", "-O2", "-Wall", "-Wextra", "-Werror", "main.c", "-o", "job")
    lines = "".join(" ".join(map(str, [*row, 0][:3])) + "\n" for row in rows)
    results = map(json.loads, run("./job", input=lines).splitlines())
    return [result and result[: len(rows[0])] for result in results]


def javascript_modules(jobs):
    """Many modules in one run of Node."""
    script = ""
    for index, (code, rows) in enumerate(jobs):
        Path(f"job{index}.mjs").write_text(code)
        script += f'import {{ job as job{index} }} from "./job{index}.mjs";\n'
        script += f"console.log(JSON.stringify({json.dumps(rows)}.map((row) => job{index}(...row))));\n"
    Path("main.mjs").write_text(script)
    return list(map(json.loads, run("node", "main.mjs").splitlines()))


def javascript(code, rows):
    return javascript_modules([(code, rows)])[0]


def in_duckdb(script, query, rows):
    """The columns have the names of the code's own parameters, which a macro must not confuse."""
    with duckdb.connect() as database:
        database.execute(script)
        database.execute("CREATE TABLE points (id INTEGER, lon DOUBLE, x DOUBLE)")
        database.executemany("INSERT INTO points VALUES (?, ?, ?)", [(n, *row) for n, row in enumerate(rows)])
        return or_none(database.execute(f"{query} ORDER BY id").fetchall())


def duckdb_macros(code, rows):
    calls = ", ".join(f"job_{name}(lon, x)" for name in outputs(code))
    return in_duckdb(code, f"SELECT {calls} FROM points", rows)


def bigquery(code, rows):
    """It cannot be run here, so sqlglot reads it as BigQuery's, and writes each body for DuckDB."""
    script = ""
    for create in sqlglot.parse(code, read="bigquery"):
        assert isinstance(create, exp.Create)
        parameters = ", ".join(parameter.name for parameter in create.this.expressions)
        body = create.expression.sql("duckdb", comments=False)
        script += f"CREATE MACRO {create.this.this.name}({parameters}) AS {body};"
    calls = ", ".join(f"job_{name}(lon, x)" for name in outputs(code))
    return in_duckdb(script, f"SELECT {calls} FROM points", rows)


def sqlserver(code, rows):
    """It cannot be run here, so sqlglot reads its table function as T-SQL, and writes it for DuckDB."""
    batch = next(batch for batch in re.split(r"^GO$", code, flags=re.M) if "RETURNS TABLE" in batch)
    query = sqlglot.parse_one(batch.split("AS RETURN")[1].strip().rstrip(";"), read="tsql")
    names = re.search(r"job_point\(@(\w+) float, @(\w+) float\)", batch).groups()
    for parameter in list(query.find_all(exp.Parameter)):
        parameter.replace(exp.column(["lon", "x"][names.index(parameter.name)], "points"))
    # T-SQL's float is a double.
    body = re.sub(r"AS (REAL|FLOAT)\)", "AS DOUBLE)", query.sql("duckdb", comments=False))
    body = body.replace("INNER JOIN LATERAL", "CROSS JOIN LATERAL")
    return in_duckdb("", f"SELECT result.* FROM points, LATERAL ({body}) AS result", rows)


def excel(book, rows):
    Path("job.xlsx").write_bytes(book)
    workbook = openpyxl.load_workbook("job.xlsx")
    for number, row in enumerate(rows, 2):
        for column, value in enumerate(row, 1):
            workbook.worksheets[0].cell(number, column, "text" if value != value else value)
    workbook.save("filled.xlsx")
    profile = Path("profile").absolute().as_uri()
    run(
        "soffice",
        f"-env:UserInstallation={profile}",
        "--headless",
        "--convert-to",
        "xlsx",
        "--outdir",
        "done",
        "filled.xlsx",
    )
    sheet = openpyxl.load_workbook("done/filled.xlsx", data_only=True).worksheets[0]
    assert not any(cell.value for cell in sheet[len(rows) + 2]), "a blank row is not blank"
    results = sheet.iter_rows(min_row=2, max_row=len(rows) + 1, min_col=3, max_col=4, values_only=True)
    return [None if row[0] in ("outside the area", "needs two numbers") else row for row in results]


@contextlib.contextmanager
def postgres_server():
    """Starts PostgreSQL on loopback, and gives a function that runs a script there."""
    programs = Path(max(glob.glob("/usr/lib/postgresql/*/bin/initdb"))).parent
    # The server refuses to run as root.
    owner = {"user": "postgres", "cwd": "/"} if os.geteuid() == 0 else {}
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = str(free.getsockname()[1])
    with tempfile.TemporaryDirectory(dir="/tmp") as folder:
        if owner:
            shutil.chown(folder, "postgres")
        run(
            programs / "initdb", "-D", folder, "-U", "test", "-A", "trust", "-E", "UTF8", "--no-sync", **owner
        )
        settings = f"-h 127.0.0.1 -p {port} -k {folder} -c max_parallel_workers_per_gather=0"
        run(programs / "pg_ctl", "-D", folder, "-l", f"{folder}/log", "-o", settings, "-w", "start", **owner)
        client = [programs / "psql", "-h", "127.0.0.1", "-p", port, "-U", "test", "-d", "postgres", "-XqAt"]
        try:
            yield lambda script: run(*client, "-v", "ON_ERROR_STOP=1", input=script)
        finally:
            run(programs / "pg_ctl", "-D", folder, "-m", "immediate", "stop", **owner)


def postgres(execute, code, rows):
    values = ", ".join(f"({n}, '{a}'::float8, '{b}'::float8)" for n, (a, b) in enumerate(rows))
    calls = ", ".join(f"job_{name}(a, b)" for name in outputs(code))
    query = f"SELECT json_build_array({calls}) FROM (VALUES {values}) AS points(id, a, b) ORDER BY id;"
    assert execute(f"BEGIN; {code} SELECT job_{outputs(code)[0]}(NULL, 1) IS NULL; ROLLBACK;").strip() == "t"
    return or_none([json.loads(line) for line in execute(f"BEGIN; {code} {query} ROLLBACK;").splitlines()])
