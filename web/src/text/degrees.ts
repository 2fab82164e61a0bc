/** What each degree means, from I to XII. */
export const degreeNames = {
  en: [
    ...["Not felt", "Barely felt", "Weak", "Widely felt", "Fairly strong", "Strong, slight damage"],
    ...["Very strong, damage", "Heavy damage", "Destructive", "Devastating", "Catastrophic", "Total destruction"],
  ],
  ro: [
    ...["Nesimțit", "Abia simțit", "Slab", "Moderat", "Destul de puternic", "Puternic, avarii ușoare"],
    ...["Foarte puternic, avarii", "Avarii grave", "Distrugător", "Devastator", "Catastrofal", "Distrugere totală"],
  ],
};
