(* Rotating, reflecting or relabelling a candidate gives a candidate. *)
From Coq Require Import Arith Reals Lra Lia.
From Ngon Require Import Statements Finite Slack Supports.

(* The slack as a function of two positions, in either order. *)
Definition weight (n p q : nat) : R := (cos (theta n) - cos ((INR q - INR p) * theta n))%R.

Lemma weight_sym n p q : weight n p q = weight n q p.
Proof. unfold weight. f_equal. rewrite <- cos_neg. f_equal. ring. Qed.

Lemma weight_cell n i j : weight n (2 * i) (2 * j + 1) = slack n i j.
Proof. unfold weight, slack. fold (theta n). rewrite plus_INR, !mult_INR. do 2 f_equal. simpl. ring. Qed.

Lemma weight_congruent n p q p' q' k l : 0 < n -> q + p' + 2 * n * k = q' + p + 2 * n * l ->
  weight n p q = weight n p' q'.
Proof.
  intros Hn E%(f_equal INR). rewrite !plus_INR, !mult_INR in E. simpl in E. unfold weight. f_equal.
  rewrite <- (cos_period ((INR q - INR p) * theta n) k), <- (cos_period ((INR q' - INR p') * theta n) l).
  rewrite <- (half_turn n Hn). f_equal. apply (f_equal (Rmult (theta n))) in E. lra.
Qed.

Section Motion.
  Context (n s : nat) (f : nat -> nat).
  Context (Onto : forall q, q < 2 * n -> exists p, p < 2 * n /\ f p = q).
  Context (Parity : forall p, p < 2 * n -> f p < 2 * n /\ exists k, f p + p + s = 2 * k).
  Context (Adjacent : forall p q, p < 2 * n -> q < 2 * n -> neighbours n (f p) (f q) <-> neighbours n p q).
  Context (Weight : forall p q, p < 2 * n -> q < 2 * n -> weight n (f p) (f q) = weight n p q).

  Lemma moved_cap a b p : p < 2 * n -> cap (cap a b s) (cap b a s) p = cap a b (f p).
  Proof.
    intros Hp. destruct (Parity p Hp) as (_ & k & E%(f_equal Nat.even)).
    rewrite !Nat.even_add, even_row in E. unfold cap.
    now destruct (Nat.even (f p)), (Nat.even p), (Nat.even s).
  Qed.

  Lemma moved_cell i j : i < n -> j < n -> exists k l, k < n /\ l < n /\
    (Nat.Even s /\ f (2 * i) = 2 * k /\ f (2 * j + 1) = 2 * l + 1 \/
     Nat.Odd s /\ f (2 * i) = 2 * l + 1 /\ f (2 * j + 1) = 2 * k).
  Proof.
    intros. destruct (Parity (2 * i)) as (? & u & ?), (Parity (2 * j + 1)) as (? & v & ?); try lia.
    destruct (Nat.Even_or_Odd s) as [E|E]; pose proof E as [h ?].
    - exists (u - i - h), (v - j - h - 1). do 2 (split; [lia|]). left. split; [auto|lia].
    - exists (v - j - h - 1), (u - i - h - 1). do 2 (split; [lia|]). right. split; [auto|lia].
  Qed.

  Lemma moved_admissible r z : admissible n r z -> admissible n r (fun p => z (f p)).
  Proof.
    intros (Z & C & R). split; [|split].
    - intros p q t N. apply Z, Adjacent; auto; apply N.
    - intros i j Hi Hj N. rewrite <- Adjacent in N by lia. unfold shared.
      destruct (moved_cell i j Hi Hj) as (k & l & ? & ? & [(_ & E & E')|(_ & E & E')]); rewrite E, E' in *;
        destruct (C k l) as (t & ? & ? & ?); eauto using neighbours_sym.
    - intros i j i' j' t Hi Hj Hi' Hj' Ht. unfold solo, shared.
      rewrite <- !weight_cell, <- !(Weight (2 * i)), <- !(Weight (2 * i')) by lia.
      destruct (moved_cell i j Hi Hj) as (k & l & ? & ? & [(P & -> & ->)|(P & -> & ->)]),
               (moved_cell i' j' Hi' Hj') as (k' & l' & ? & ? & [(P' & -> & ->)|(P' & -> & ->)]);
        try (destruct P, P'; lia); intros [[] Only] [[] Only'].
      + rewrite !weight_cell. apply (R k l k' l' t); repeat split; auto.
      + rewrite !(weight_sym n (2 * l + 1)), !(weight_sym n (2 * l' + 1)), !weight_cell.
        rewrite (Rmult_comm (slack n k' l)). apply (R k l k' l' t); repeat split; auto; intros u ? []; auto.
  Qed.

  Lemma moved_sum r z : Sum n r z -> Sum n r (fun p => z (f p)).
  Proof.
    intros [share H].
    exists (fun i j => let p := f (2 * i) in let q := f (2 * j + 1) in
                       if Nat.even p then share (p / 2) (q / 2) else share (q / 2) (p / 2)).
    intros i j Hi Hj. unfold shared. cbv zeta. rewrite <- weight_cell, <- Weight by lia.
    destruct (moved_cell i j Hi Hj) as (k & l & Hk & Hl & [(P & E & E')|(P & E & E')]);
      rewrite E, E', ?even_row, ?even_column, half_row, half_column, ?(weight_sym n (2 * l + 1)), weight_cell;
      destruct (H k l Hk Hl) as [Total Terms]; (split; [exact Total|]);
      intros t Ht; destruct (Terms t Ht) as (? & Inside & Crossed); unfold shared in Inside;
      do 2 (split; [tauto|]); intros i' j' Hi' Hj';
      rewrite <- !weight_cell, <- (Weight (2 * i)), <- (Weight (2 * i')), E, E' by lia;
      destruct (moved_cell i' j' Hi' Hj') as (k' & l' & ? & ? & [(P' & -> & ->)|(P' & -> & ->)]);
      try (destruct P, P'; lia); rewrite ?even_row, ?even_column, half_row, half_column.
    - rewrite !weight_cell. auto.
    - rewrite (weight_sym n (2 * l + 1)), (weight_sym n (2 * l' + 1)), !weight_cell.
      rewrite (Rmult_comm (slack n k' l)). auto.
  Qed.

  Lemma moved_candidate r a b z :
    candidate n r a b z -> candidate n r (cap a b s) (cap b a s) (fun p => z (f p)).
  Proof.
    intros (A & Shares & C & M). split; [now apply moved_admissible|]. split; [now apply moved_sum|].
    split; intros p Hp; rewrite moved_cap by auto; destruct (Parity p Hp) as [Hf _]; [auto|].
    destruct (M (f p) Hf) as [|Complement]; [auto|right]. intros t Ht. rewrite (Complement t Ht).
    split; intros Free q N.
    - apply Free, Adjacent; auto. apply N.
    - destruct (Onto q) as (q' & ? & <-); [apply N|]. apply Free, Adjacent; auto.
  Qed.
End Motion.

Lemma wrap m x : x < 2 * m -> exists k, x mod m < m /\ x = x mod m + m * k /\ (k = 0 \/ k = 1).
Proof.
  intros. exists (x / m). pose proof (Nat.div_mod_eq x m). pose proof (Nat.mod_upper_bound x m).
  assert (x / m < 2) by (apply Nat.div_lt_upper_bound; lia). lia.
Qed.

(* Replace each remainder modulo 2n by a variable that linear arithmetic can handle. *)
Ltac unwrap n := repeat match goal with |- context [?x mod (2 * n)] =>
  let k := fresh "k" in let H := fresh in
  destruct (wrap (2 * n) x ltac:(lia)) as [k H]; revert H; generalize (x mod (2 * n));
    intros ? (? & ? & ?) end.

Theorem dihedral_symmetry_holds : dihedral_symmetry.
Proof.
  intros n r a b z s Hs C. split; apply moved_candidate; auto.
  - intros q ?. destruct (le_lt_dec s q); [exists (q - s)|exists (q + 2 * n - s)]; (split; [lia|]);
    unwrap n; nia.
  - intros p ?. unwrap n. split; [auto|]. exists (s + p - n * k). lia.
  - intros p q ? ?. unwrap n. unfold neighbours. nia.
  - intros p q ? ?. unwrap n. apply (weight_congruent n _ _ _ _ k0 k); lia.
  - intros q ?. destruct (le_lt_dec q s); [exists (s - q)|exists (s + 2 * n - q)]; (split; [lia|]);
    unwrap n; nia.
  - intros p ?. unwrap n. split; [auto|]. exists (s + n - n * k). lia.
  - intros p q ? ?. unwrap n. unfold neighbours. nia.
  - intros p q ? ?. unwrap n. rewrite (weight_sym n p q). apply (weight_congruent n _ _ _ _ k0 k); lia.
Qed.

Lemma size_injection m r (f : nat -> nat) : forall P Q,
  (forall t, t < m -> P t = true -> f t < r /\ Q (f t) = true) ->
  (forall s t, s < m -> t < m -> f s = f t -> s = t) -> size m P <= size r Q.
Proof.
  induction m as [|m IH]; intros P Q Into Injective; simpl; [lia|].
  destruct (P m) eqn:Pm; [|rewrite Nat.add_0_r; apply IH; auto].
  rewrite (size_remove r Q (f m)), Nat.add_1_r by (apply Into; auto). apply le_n_S, IH; [|auto].
  intros t ? ?. unfold remove. destruct (Nat.eqb_spec (f t) (f m)) as [E|]; [apply Injective in E; lia|auto].
Qed.

Lemma sum_permuted r f g h : (forall t, t < r -> f t < r /\ g t < r /\ g (f t) = t /\ f (g t) = t) ->
  sum r (fun t => h (f t)) = sum r h.
Proof.
  intros Inverse. transitivity (sum r (fun t => sum r (fun s => h s * delta (f t) s)%R)).
  { apply sum_ext. intros t ?. symmetry. now apply sum_delta, Inverse. }
  rewrite sum_swap. apply sum_ext. intros s Hs. destruct (Inverse s Hs) as (_ & ? & _ & E).
  rewrite (sum_single r _ (g s)), E, delta_same; [ring|auto|].
  intros t Ht ?. rewrite delta_other; [ring|]. destruct (Inverse t Ht). intuition congruence.
Qed.

Theorem relabelling_holds : relabelling.
Proof.
  intros n r a b z f g Inverse ((Z & C & R) & [share Shares] & Caps & M).
  assert (Size : forall P, size r (fun t => P (f t)) = size r P).
  { intros P. apply Nat.le_antisymm; [apply (size_injection r r f)|apply (size_injection r r g)];
      try (intros s t Hs Ht ?; pose proof (Inverse s Hs); pose proof (Inverse t Ht); intuition congruence);
      intros t Ht ?; pose proof (Inverse t Ht); intuition congruence. }
  assert (Solo : forall i j t, solo r (fun p t => z p (f t)) i j t -> solo r z i j (f t)).
  { intros i j t [Shared Only]. split; [exact Shared|]. intros s Hs ?.
    destruct (Inverse s Hs) as (_ & ? & _ & E). rewrite <- (Only (g s)); auto. unfold shared. now rewrite E. }
  split; [split; [|split]|split; [|split]].
  - intros p q t N Ht. apply Z; auto. now apply Inverse.
  - intros i j ? ? ?. destruct (C i j) as (t & Ht & ?); auto.
    destruct (Inverse t Ht) as (_ & ? & _ & E). exists (g t). unfold shared. now rewrite E.
  - intros i j i' j' t ? ? ? ? ? ? ?. apply (R i j i' j' (f t)); auto. now apply Inverse.
  - exists (fun i j t => share i j (f t)). intros i j Hi Hj. destruct (Shares i j Hi Hj) as [Total Terms].
    split; [now rewrite (sum_permuted r f g)|]. intros t ?. now apply Terms, Inverse.
  - intros p ?. rewrite Size. auto.
  - intros p Hp. rewrite Size. destruct (M p Hp) as [|Complement]; [auto|right].
    intros t ?. now apply Complement, Inverse.
Qed.
