// What the packages lack or have wrong. config/data/README.md says how far these figures have been checked.

/** By GeoNames code: the name, and the resident population at the census of 2021. */
export const romanianCounties: Record<string, [string, number]> = {
  "01": ["Alba", 325_941],
  "02": ["Arad", 410_143],
  "03": ["Argeș", 569_932],
  "04": ["Bacău", 601_387],
  "05": ["Bihor", 551_297],
  "06": ["Bistrița-Năsăud", 295_988],
  "07": ["Botoșani", 392_821],
  "08": ["Brăila", 281_452],
  "09": ["Brașov", 546_615],
  "10": ["București", 1_716_961],
  "11": ["Buzău", 404_979],
  "12": ["Caraș-Severin", 246_588],
  "13": ["Cluj", 679_141],
  "14": ["Constanța", 655_997],
  "15": ["Covasna", 200_042],
  "16": ["Dâmbovița", 479_404],
  "17": ["Dolj", 599_442],
  "18": ["Galați", 496_892],
  "19": ["Gorj", 314_685],
  "20": ["Harghita", 291_950],
  "21": ["Hunedoara", 361_657],
  "22": ["Ialomița", 250_816],
  "23": ["Iași", 760_774],
  "25": ["Maramureș", 452_475],
  "26": ["Mehedinți", 234_339],
  "27": ["Mureș", 518_193],
  "28": ["Neamț", 454_203],
  "29": ["Olt", 383_280],
  "30": ["Prahova", 695_119],
  "31": ["Sălaj", 212_224],
  "32": ["Satu Mare", 330_668],
  "33": ["Sibiu", 388_326],
  "34": ["Suceava", 642_551],
  "35": ["Teleorman", 323_544],
  "36": ["Timiș", 650_533],
  "37": ["Tulcea", 193_355],
  "38": ["Vaslui", 374_700],
  "39": ["Vâlcea", 341_861],
  "40": ["Vrancea", 335_312],
  "41": ["Călărași", 283_458],
  "42": ["Giurgiu", 262_066],
  "43": ["Ilfov", 542_704],
};

export const romanianCensusTotal = 19_053_815;

/** By SIRUTA code. Populations are round figures, before scaling to the county's total. */
export const romanianUnits: Record<string, { name?: string; population?: number }> = {
  "13490": { population: 32_000 }, // Câmpulung
  "20563": { name: "Onești", population: 39_000 },
  "83320": { name: "Miercurea Ciuc" },
  "83632": { name: "Toplița", population: 14_000 },
  "92569": { population: 65_000 }, // Călărași
  "106817": { population: 12_000 }, // Târgu Lăpuș
  "114319": { name: "Târgu Mureș" },
  "139740": { population: 7_000 }, // Cehu Silvaniei
};

/** People at the census of 2021 (National Institute of Statistics, table 1.22), near the middle of each built-up area. */
export const bucharestSectors = [
  { name: "București Sectorul 1", lon: 26.07, lat: 44.465, population: 217_367 },
  { name: "București Sectorul 2", lon: 26.135, lat: 44.45, population: 291_557 },
  { name: "București Sectorul 3", lon: 26.16, lat: 44.42, population: 374_737 },
  { name: "București Sectorul 4", lon: 26.115, lat: 44.385, population: 268_018 },
  { name: "București Sectorul 5", lon: 26.07, lat: 44.405, population: 240_288 },
  { name: "București Sectorul 6", lon: 26.025, lat: 44.43, population: 324_994 },
];

/** For the communes that GeoNames gives nobody. Most are small ones, founded after 2002. */
export const nominalCommunePopulation = 1_500;

export const placeNames: Record<string, string> = {
  "MD.Chisinau": "Chișinău",
  "MD.Hryhoriopol": "Grigoriopol",
};

/** By GeoNames code, or by country where its few places on the grid count as one unit. */
export const divisionNames: Record<string, string> = {
  "MD.51": "Găgăuzia",
  "MD.58": "Stînga Nistrului",
  "MD.66": "Călărași",
  "MD.67": "Căușeni",
  "MD.70": "Dondușeni",
  "MD.72": "Dubăsari",
  "MD.77": "Hîncești",
  "MD.88": "Ștefan Vodă",
  "RS.2": "Srednjobanatski",
  "RS.3": "Severnobanatski",
  "RS.4": "Južnobanatski",
  "RS.8": "Pomoravski", // one village is coded to a district far off the grid
  "RS.11": "Braničevski",
  "RS.15": "Zaječarski",
  "RS.17": "Moravički",
  "RS.19": "Rasinski",
  "RS.21": "Toplički",
  "RS.23": "Jablanički",
  "RS.24": "Pčinjski",
  "TR.22": "Edirne",
  "TR.39": "Kırklareli",
  "UA.17": "Odesa",
  "UA.25": "Zakarpattia",
  GR: "Evros",
  MK: "North Macedonia",
  XK: "Kosovo",
};
