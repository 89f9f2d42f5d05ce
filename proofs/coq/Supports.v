(* Zeros, Cover, Refinement and Sum hold for the supports of every factorization. *)
From Coq Require Import Arith Reals Lra Lia.
From Ngon Require Import Statements Finite Slack.

Lemma row_or_column p : exists i, p = 2 * i \/ p = 2 * i + 1.
Proof. destruct (Nat.Even_or_Odd p) as [[i]|[i]]; eauto. Qed.

Lemma even_row i : Nat.even (2 * i) = true.
Proof. now rewrite Nat.even_mul. Qed.

Lemma even_column j : Nat.even (2 * j + 1) = false.
Proof. now rewrite Nat.even_add, even_row. Qed.

Lemma half_row i : 2 * i / 2 = i.
Proof. symmetry. apply (Nat.div_unique _ _ _ 0); lia. Qed.

Lemma half_column j : (2 * j + 1) / 2 = j.
Proof. symmetry. apply (Nat.div_unique _ _ _ 1); lia. Qed.

Lemma supports_row U V i t : supports U V (2 * i) t = is_positive (U i t).
Proof. unfold supports. now rewrite even_row, half_row. Qed.

Lemma supports_column U V j t : supports U V (2 * j + 1) t = is_positive (V t j).
Proof. unfold supports. now rewrite even_column, half_column. Qed.

Lemma neighbours_sym n p q : neighbours n p q -> neighbours n q p.
Proof. unfold neighbours. lia. Qed.

Section Factorization.
  Context {n r : nat} {U V : matrix} (F : factorization n r U V).

  Lemma term_bounds i j t : i < n -> j < n -> t < r -> (0 <= U i t * V t j <= slack n i j)%R.
  Proof.
    destruct F as (HU & HV & HS). intros. split; [apply Rmult_le_pos; auto|]. rewrite <- HS by auto.
    apply (sum_ge_term r (fun t => U i t * V t j)%R); auto. intros. apply Rmult_le_pos; auto.
  Qed.

  Lemma zero_term i j t : neighbours n (2 * i) (2 * j + 1) -> t < r -> (U i t * V t j = 0)%R.
  Proof.
    intros N ?. pose proof (slack_zero n i j N). destruct (term_bounds i j t); try (destruct N; lia). lra.
  Qed.

  Lemma shared_or_zero i j t :
    i < n -> j < n -> t < r -> shared (supports U V) i j t \/ (U i t * V t j = 0)%R.
  Proof.
    destruct F as (HU & HV & _). intros. unfold shared.
    rewrite supports_row, supports_column, !is_positive_true.
    assert (0 <= U i t /\ 0 <= V t j)%R as [[|<-] [|<-]] by auto; auto; right; ring.
  Qed.

  Lemma zeros_hold : Zeros n r (supports U V).
  Proof.
    intros p q t N Ht.
    destruct (row_or_column p) as [i [->| ->]], (row_or_column q) as [j [->| ->]];
      try (unfold neighbours in N; lia);
      rewrite supports_row, supports_column, is_positive_true, is_positive_false.
    - pose proof (zero_term i j t N Ht). nra.
    - pose proof (zero_term j i t (neighbours_sym _ _ _ N) Ht). nra.
  Qed.

  Lemma cover_holds : Cover n r (supports U V).
  Proof.
    intros i j Hi Hj N. destruct (search r _ _ (fun t => shared_or_zero i j t Hi Hj)) as [|Z]; [auto|].
    pose proof (slack_positive n i j Hi Hj N) as P. destruct F as (_ & _ & HS).
    rewrite <- HS, sum_zero in P; auto. lra.
  Qed.

  Lemma solo_entry i j t :
    i < n -> j < n -> t < r -> solo r (supports U V) i j t -> slack n i j = (U i t * V t j)%R.
  Proof.
    intros ? ? ? [_ Only]. destruct F as (_ & _ & HS). rewrite <- HS, (sum_single r _ t); auto.
    intros s ? Other. destruct (shared_or_zero i j s); auto. destruct Other. auto.
  Qed.

  Lemma crossed_terms i j i' j' t : i < n -> j < n -> i' < n -> j' < n -> t < r ->
    (U i t * V t j * (U i' t * V t j') <= slack n i j' * slack n i' j)%R.
  Proof.
    intros.
    replace (U i t * V t j * (U i' t * V t j'))%R with (U i t * V t j' * (U i' t * V t j))%R by ring.
    apply Rmult_le_compat; apply term_bounds; auto.
  Qed.

  Lemma refinement_holds : Refinement n r (supports U V).
  Proof.
    intros i j i' j' t ? ? ? ? ? ? ?. rewrite (solo_entry i j t), (solo_entry i' j' t) by auto.
    now apply crossed_terms.
  Qed.
End Factorization.

Theorem supports_are_admissible_holds : supports_are_admissible.
Proof. intros n r U V _ F. exact (conj (zeros_hold F) (conj (cover_holds F) (refinement_holds F))). Qed.

Theorem sum_rule_holds : sum_rule.
Proof.
  intros n r U V z F W. exists (fun i j t => U i t * V t j)%R. intros i j Hi Hj. split; [now apply F|].
  intros t Ht. split; [now apply (term_bounds F)|split].
  - destruct (shared_or_zero F i j t) as [[]|]; auto. left. split; auto.
  - intros. now apply (crossed_terms F).
Qed.

Theorem antichain_holds : antichain.
Proof.
  intros n r z p q Hn Z C Hp Hq Distinct Parity.
  assert (exists m, neighbours n q m /\ ~ neighbours n p m) as (m & N & Far).
  { assert (exists m m', neighbours n q m /\ neighbours n q m' /\ m <> m') as (m & m' & N & N' & ?).
    { unfold neighbours. assert (q = 0 \/ q + 1 = 2 * n \/ 0 < q < 2 * n - 1) as [|[|]] by lia;
        [exists 1, (2 * n - 1)|exists 0, (q - 1)|exists (q + 1), (q - 1)]; lia. }
    assert (~ neighbours n p m \/ ~ neighbours n p m') as [|] by (unfold neighbours in *; lia); eauto. }
  enough (exists t, t < r /\ z p t = true /\ z m t = true) as (t & ? & ? & ?).
  { exists t. repeat split; auto. apply (Z m); auto using neighbours_sym. }
  destruct (row_or_column p) as [i [->| ->]], (row_or_column q) as [k [->| ->]];
    rewrite ?even_row, ?even_column in Parity; try discriminate;
    destruct (row_or_column m) as [j [->| ->]]; try (unfold neighbours in N; lia).
  - apply C; auto; destruct N; lia.
  - destruct (C j i) as (t & ? & ? & ?); eauto using neighbours_sym; destruct N; lia.
Qed.
