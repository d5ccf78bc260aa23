"""The commands that list what there is: `economies` and `sectors`."""

from ccge.cli.options import Json, ModelName, print_json, print_table
from ccge.common.text import Money
from ccge.parameters.bundled import TITLES, WORLD
from ccge.world import load_either


def economies(as_json: Json = False) -> None:
    """List the bundled economies."""
    models = {name: load_either(name) for name in (*TITLES, WORLD)}
    if as_json:
        print_json(
            [
                {"name": name, **model.about.model_dump(), "sectors": len(model.sectors), "periods": model.periods}
                for name, model in models.items()
            ]
        )
        return
    rows = [
        (name, model.about.title, model.about.currency, model.periods[-1], str(len(model.sectors)))
        for name, model in models.items()
    ]
    print_table(("Name", "Economy", "Currency", "Base", "Sectors"), rows, text_columns=4)


def sectors(model: ModelName) -> None:
    """List an economy's sector codes, names, groups and kinds."""
    economy = load_either(model)
    money = Money.of(economy.about)
    rows = [(code, name, group, kind, money(size)) for code, name, group, size, kind in economy.sectors.itertuples()]
    print_table(("Code", "Sector", "Group", "Kind", "Output"), rows, text_columns=4)
