import shutil

import numpy as np
import pytest

from ccge import TableError
from ccge.reading.world import is_world, read_world

HEAD = "code,01,02,household,exports,imports\n"
# Cid makes none of the second good. North's imports of it include a tariff of 25%.
FILES = {
    "countries.csv": "code,name,bloc\nNA,North,Pact\nSO,South,pact\nCID,Cid,\n",
    "sectors.csv": "code,name,group,kind\n01,Grain,Goods,farm\n02,Tools,Goods,\n",
    "about.csv": "key,value\ntitle,Three lands\ncurrency,USD\nunit,million\n",
    "elasticities.csv": "code,armington\n02,7\n",
    "trade.csv": "exporter,importer,01,02\nNA,SO,10,0\nSO,NA,0,8\nSO,CID,0,5\nCID,NA,2.5,0\n",
    "tariffs.csv": "exporter,importer,01,02\nSO,NA,0,25\n",
    "na/flows_2020.csv": HEAD + "01,10,20,62.5,10,-2.5\n02,30,10,70,0,-10\nlabor,40,50\ncapital,20,20\n",
    "so/flows_2020.csv": HEAD + "01,10,20,80,0,-10\n02,30,10,47,13,0\nlabor,40,50\ncapital,20,20\n",
    "cid/flows_2020.csv": HEAD + "01,1,0,6.5,2.5,0\n02,2,0,3,0,-5\nlabor,4,0\ncapital,3,0\n",
}


def written(folder, changes=None):
    for name, text in (FILES | (changes or {})).items():
        if text is not None:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(text, encoding="utf-8")
    return folder


def edit(name, old, new):
    assert old in FILES[name]
    return {name: FILES[name].replace(old, new)}


def test_a_world_is_read_whole(tmp_path):
    world = read_world(written(tmp_path))
    assert world.countries["bloc"].to_dict() == {"NA": "Pact", "SO": "Pact", "CID": ""}
    assert world.trade[:, :, 0].tolist() == [[0, 10, 0], [0, 0, 0], [2.5, 0, 0]]
    assert world.tariffs[1, 0, 1] == world.tariffs.sum() == 0.25
    cid = world.tables["CID"]
    assert (world.about.title, cid.about.title, cid.about.currency) == ("Three lands", "Cid", "USD")
    assert list(cid.sectors["name"]) == ["Grain", "Tools"]
    assert (cid.kinds["01"], cid.elasticities.at["02", "armington"]) == ("farm", 7)


def test_a_zip_and_a_spreadsheets_habits_make_no_difference(tmp_path):
    expected = read_world(written(tmp_path / "plain"))
    trade = "Trade in 2020\n\nImporter;Exporter;2;1;Total\nso;North;;10;10\nna;so;8;;8\ncid;so;5;;5\nna;cid;;2,5;2,5\n"
    written(tmp_path / "in" / "world", {"trade.csv": None, "Trade.CSV": trade})
    archive = shutil.make_archive(tmp_path / "world", "zip", tmp_path / "in")
    for source in (archive, {"world.zip": (tmp_path / "world.zip").read_bytes()}):
        assert is_world(source)
        assert np.array_equal(read_world(source).trade, expected.trade)


def test_one_economy_is_no_world_even_beside_a_file_called_trade(tmp_path):
    written(tmp_path, {"na/trade.csv": FILES["trade.csv"]})
    assert is_world(tmp_path)
    assert not any(map(is_world, (tmp_path / "na", tmp_path / "na/flows_2020.csv", tmp_path / "nothing")))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"trade.csv": None}, "no trade.csv"),
        ({"so/flows_2020.csv": None}, 'countries.csv lists "SO", but no folder'),
        (edit("countries.csv", "CID,Cid", "so,Cid"), "rows 3 and 4 are both"),
        (edit("countries.csv", "Pact", "CID"), 'row 2: the bloc "CID"'),
        (edit("trade.csv", "SO,CID", "SO,XY"), 'row 4: the importer "XY"'),
        (edit("trade.csv", "SO,CID", "so,na"), 'rows 3 and 4 are both for "SO to NA"'),
        (edit("trade.csv", "SO,CID", "SO,SO"), 'row 4, column D ."02"..*trade with itself'),
        (edit("trade.csv", "0,8", "-1,8"), 'row 3, column C ."01"..*from SO to NA, is negative'),
        (edit("trade.csv", "0,8", "0,n/a"), 'row 3, column D ."02"..*not a number'),
        (edit("trade.csv", "01,02", "01,03"), 'one column, and only one, for "02"'),
        (edit("trade.csv", "0,5", "0,5.01"), 'exports of SO.*imports of CID in the sector "02" add up to 5.01'),
        ({"tariffs.csv": None}, 'imports of NA in the sector "02" add up to 8, but its own table has 10'),
        ({"so/flows_2020.csv": None, "so/flows_2019.csv": FILES["so/flows_2020.csv"]}, "2019 for SO and of 2020"),
        ({"so/about.csv": "currency,EUR\n"}, '"EUR" for SO'),
        (edit("so/flows_2020.csv", "02", "03"), 'SO don.t have the sectors of NA: they lack "02" and have "03"'),
        (edit("cid/flows_2020.csv", "6.5", "6x5"), "cid/flows_2020.csv, row 2"),
        ({"so/elasticities.csv": FILES["elasticities.csv"]}, "share one list of elasticities"),
    ],
)
def test_a_fault_is_refused_with_its_place(tmp_path, changes, message):
    assert is_world(written(tmp_path, changes))
    with pytest.raises(TableError, match=message):
        read_world(tmp_path)


def test_a_gap_from_rounding_is_let_through(tmp_path):
    assert read_world(written(tmp_path, edit("trade.csv", "0,5", "0,5.00001"))).trade[1, 2, 1] == 5.00001


def test_the_world_of_1993(shared):
    world = read_world(shared / "tables" / "nafta")
    assert world.trade.shape == world.tariffs.shape == (31, 31, 40)
    assert (world.trade[0, 1, 0], world.tariffs[0, 1, 0]) == pytest.approx((1.0932, 0.0371))
